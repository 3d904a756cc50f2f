package io.hawkwatch.monitor;

import io.hawkwatch.catalogue.Archive;
import io.hawkwatch.catalogue.CatalogueEntry;
import io.hawkwatch.catalogue.JitteredEvent;
import io.hawkwatch.catalogue.PublishedAttribution;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.Interval;
import io.hawkwatch.fit.FittedModel;
import io.hawkwatch.fit.MissingSpans;
import io.hawkwatch.forecast.intensity.PosteriorIntensity;
import io.hawkwatch.inference.IntervalEstimate;
import io.hawkwatch.monitor.state.MonitorContext;
import io.hawkwatch.monitor.tracking.ActiveModel;
import io.hawkwatch.monitor.tracking.ForecastMap;
import io.hawkwatch.monitor.tracking.SpatialAttributor;
import io.hawkwatch.monitor.tracking.Tracker;
import io.hawkwatch.records.ForecastRecord;
import io.hawkwatch.records.GapRecord;
import io.hawkwatch.records.StreamStatus;
import io.hawkwatch.records.StreamView;
import io.hawkwatch.spatial.SpatialHistory;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds the views of a stream: its recent past, and its forecast as a map. */
final class StreamViews {
  /** A probability is saved as a float, whose further digits are noise. */
  private static final MathContext SAVED_DIGITS = new MathContext(6);

  private static final int POINTS = 240;

  private StreamViews() {}

  static StreamView of(
      MonitorContext context, IntensityPublisher publisher, StreamStatus status, int most) {
    List<CatalogueEntry> all = context.catalogue.upTo(context.watermark());
    List<CatalogueEntry> shown = all.subList(Math.max(0, all.size() - most), all.size());
    Tracker tracker = context.tracker();
    List<StreamView.Point> points =
        tracker == null || shown.isEmpty()
            ? List.of()
            : points(
                context,
                publisher,
                tracker.model(),
                all,
                new Interval(shown.get(0).time, context.now()));
    return new StreamView(
        status,
        shown.stream().map(StreamViews::seen).toList(),
        points,
        context.gaps.current(),
        context.alerts.recent(),
        context.sequences.records());
  }

  static Optional<Supplier<ForecastMap>> map(MonitorContext context, IntensityPublisher publisher) {
    Tracker tracker = context.tracker();
    ForecastRecord forecast = publisher.forecast();
    if (tracker == null || forecast == null) {
      return Optional.empty();
    }
    ActiveModel model = tracker.model();
    // A record's time is rounded, and must not fall before the event that prompted it.
    double time = Days.of(forecast.time().plusMillis(1));
    if (model.processes.hasGaussianSpread()) {
      Archive archive = context.catalogue.archive();
      List<CatalogueEntry> entries = context.catalogue.upTo(time);
      MissingSpans missing = context.missing();
      return Optional.of(() -> ForecastMap.of(forecast, model, archive, entries, missing));
    }
    SpatialAttributor attributor = tracker.spatialAttributor();
    if (attributor == null) {
      return Optional.empty();
    }
    SpatialHistory history = attributor.history();
    PosteriorIntensity intensity = context.intensityAt(tracker, time);
    return Optional.of(() -> ForecastMap.of(forecast, model.fitted, history, intensity));
  }

  static StreamView.SeenEvent seen(CatalogueEntry entry) {
    Event event = entry.event();
    PublishedAttribution published = entry.published();
    boolean linked =
        published != null
            && !published.cluster().equals(entry.id)
            && !published.parents().isEmpty();
    return new StreamView.SeenEvent(
        entry.id,
        event.time(),
        known(event.magnitude()),
        known(event.latitude()),
        known(event.longitude()),
        known(event.x()),
        known(event.y()),
        event.category(),
        published == null || Double.isNaN(published.background())
            ? null
            : BigDecimal.valueOf(published.background()).round(SAVED_DIGITS).doubleValue(),
        published != null && linked ? published.parents().get(0) : null,
        published == null ? null : published.cluster());
  }

  private static List<StreamView.Point> points(
      MonitorContext context,
      IntensityPublisher publisher,
      ActiveModel model,
      List<CatalogueEntry> entries,
      Interval span) {
    List<StreamView.Point> points = new ArrayList<>();
    double step = span.length() / POINTS;
    if (!(step > 4 * Math.ulp(span.to()))) {
      return points;
    }
    MissingSpans missing = context.missing();
    List<JitteredEvent> jittered = JitteredEvent.all(entries, model.fitted.resolution());
    int next = (int) jittered.stream().filter(event -> event.time() < span.from()).count();
    PosteriorIntensity intensities =
        model.intensityAt(
            span.from(), context.catalogue.archive(), jittered.subList(0, next), missing);
    for (int point = 1; point <= POINTS; point++) {
      double end = span.from() + point * step;
      double[] expected = new double[intensities.size()];
      for (; next < jittered.size() && jittered.get(next).time() <= end; next++) {
        JitteredEvent event = jittered.get(next);
        if (model.filter.counts(event, missing)) {
          intensities.advance(event.time(), missing.spans(), expected);
          intensities.add(model.filter.mark(event.entry()));
        }
      }
      intensities.advance(end, missing.spans(), expected);
      double background =
          IntStream.range(0, intensities.size())
                  .mapToDouble(draw -> intensities.immigrants(draw, end - step, end))
                  .sum()
              / intensities.size();
      double observed =
          new Interval(end - step, end)
              .without(missing.spans()).stream().mapToDouble(Interval::length).sum();
      IntervalEstimate intensity =
          observed > step / 10
              ? publisher.estimate(Arrays.stream(expected).map(count -> count / observed).toArray())
              : imputedRate(context, new Interval(end - step, end));
      points.add(new StreamView.Point(Days.toInstant(end), intensity, background / step));
    }
    return points;
  }

  /** Inside a gap, the imputed count spread evenly over the gap. */
  private static IntervalEstimate imputedRate(MonitorContext context, Interval step) {
    GapRecord gap =
        context.gaps.current().stream()
            .filter(each -> !step.clip(List.of(MissingSpans.span(each))).isEmpty())
            .findFirst()
            .orElseThrow();
    double length =
        Math.max(
            step.length(), Days.of(gap.to() == null ? gap.time() : gap.to()) - Days.of(gap.from()));
    IntervalEstimate count = gap.imputed();
    return new IntervalEstimate(
        count.mean() / length,
        count.median() / length,
        count.lower() / length,
        count.upper() / length);
  }

  private static @Nullable Double known(double value) {
    return Double.isNaN(value) ? null : value;
  }

  static StreamStatus status(
      MonitorContext context,
      IntensityPublisher publisher,
      CountPublisher countPublisher,
      ForecastScorer scorer,
      @Nullable String warning) {
    CatalogueEntry last = context.catalogue.last(context.watermark());
    FittedModel fittedModel = context.fitted();
    boolean started = !Double.isNaN(context.watermark());
    boolean counted = context.history.counted();
    return new StreamStatus(
        context.stream,
        started ? Days.toInstant(context.now()) : null,
        context.catalogue.total(),
        last == null ? null : last.instant(),
        context.usualRate(),
        counted ? countPublisher.intensity() : publisher.intensity(),
        counted ? countPublisher.forecast() : publisher.forecast(),
        scorer.scores(),
        fittedModel == null ? null : fittedModel.record(),
        warning,
        context.gaps.open(),
        context.alerts.firing(),
        context.provisional());
  }
}
