package io.hawkwatch.monitor;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Interval;
import io.hawkwatch.forecast.intensity.IntensityReading;
import io.hawkwatch.forecast.intensity.PosteriorIntensity;
import io.hawkwatch.inference.IntervalEstimate;
import io.hawkwatch.model.marks.Mark;
import io.hawkwatch.monitor.state.MonitorContext;
import io.hawkwatch.monitor.state.Sink;
import io.hawkwatch.monitor.tracking.ActiveModel;
import io.hawkwatch.monitor.tracking.Tracker;
import io.hawkwatch.records.ForecastRecord;
import io.hawkwatch.records.GapRecord;
import io.hawkwatch.records.IntensityRecord;
import io.hawkwatch.records.StreamStatus;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the intensity and asks for forecasts, as often as the stream's pace and its changes
 * warrant.
 */
final class IntensityPublisher {
  private static final double SPACINGS_PER_INTENSITY = 2;
  private static final double SPACINGS_PER_FORECAST = 20;
  private static final int TICKS_PER_INTENSITY = 10;
  private static final int TICKS_PER_FORECAST = 60;

  /** A change in the near rate by this factor is published at once. */
  private static final double JUMP = 1.75;

  private final MonitorContext context;
  private final double quantile;
  private final LastPublished lastIntensity = new LastPublished();
  private final LastPublished lastForecast = new LastPublished();
  private @Nullable IntensityRecord intensity;
  private @Nullable ForecastRecord forecast;
  private boolean forecasting;

  /** The stream as it was when something was last published. */
  private static final class LastPublished {
    double time = Double.NaN;
    double nearRate;
    int ticks;
    boolean outdated;

    boolean due(double now, double nearRateNow, double every) {
      return !(now - time < every
          && nearRateNow < JUMP * nearRate
          && nearRate < JUMP * JUMP * nearRateNow);
    }

    void update(double now, double nearRateNow) {
      time = now;
      nearRate = nearRateNow;
      ticks = 0;
      outdated = false;
    }
  }

  IntensityPublisher(MonitorContext context) {
    this.context = context;
    quantile =
        NormalDistribution.of(0, 1)
            .inverseCumulativeProbability((1 + context.settings.model().level()) / 2);
  }

  @Nullable IntensityRecord intensity() {
    return intensity;
  }

  @Nullable ForecastRecord forecast() {
    return forecast;
  }

  /** Takes what was last published, to show until the next record or tick replaces it. */
  void resume(StreamStatus last) {
    intensity = last.intensity();
    forecast = last.forecast();
  }

  /** The stream's events have changed. */
  void changed() {
    lastIntensity.outdated = true;
    lastForecast.outdated = true;
    update(false, false);
  }

  /** The posterior has changed: publish everything now. */
  void publishAll() {
    lastIntensity.time = Double.NaN;
    lastForecast.time = Double.NaN;
    update(false, false);
  }

  /** An idle tick; {@code settled} when a burst of records seems to be over. */
  void tick(boolean settled) {
    boolean timePassed = context.now() != lastIntensity.time;
    update(
        lastIntensity.outdated || (++lastIntensity.ticks >= TICKS_PER_INTENSITY && timePassed),
        (settled && lastForecast.outdated)
            || (++lastForecast.ticks >= TICKS_PER_FORECAST
                && (lastForecast.outdated || context.now() != lastForecast.time)));
  }

  void complete(ForecastRecord record) {
    forecasting = false;
    forecast = record;
    context.sink.publish(record);
    update(false, false);
  }

  /** The intensity and background at a time, as they are read just after any event of that time. */
  private IntensityRecord describe(Tracker tracker, double time) {
    PosteriorIntensity intensity = tracker.intensity();
    ActiveModel model = tracker.model();
    double at = Math.max(time, intensity.time() + model.readingDelay());
    List<Interval> gaps = context.missing().spans();
    Map<String, IntervalEstimate> categories = new LinkedHashMap<>();
    for (String name : intensity.processes().categories()) {
      categories.put(name, estimate(intensity.read(at, gaps, categories.size()).intensities()));
    }
    IntensityReading all = intensity.read(at, gaps, Mark.NO_CATEGORY);
    return new IntensityRecord(
        context.stream,
        Days.toInstant(time),
        estimate(all.intensities()),
        Arrays.stream(all.backgrounds()).sum() / intensity.size(),
        categories.isEmpty() ? null : categories,
        model.id(),
        model.provisional());
  }

  /**
   * A few draws give no tail quantile, so their cube roots are taken to be normal, as a gamma
   * variable's nearly are.
   */
  IntervalEstimate estimate(double[] rates) {
    int draws = rates.length;
    double sum = 0;
    double roots = 0;
    double squares = 0;
    for (double value : rates) {
      double root = Math.cbrt(value);
      sum += value;
      roots += root;
      squares += root * root;
    }
    double centre = roots / draws;
    double margin = quantile * Math.sqrt(Math.max(0, squares - roots * centre) / (draws - 1));
    return new IntervalEstimate(
        sum / draws,
        Math.pow(centre, 3),
        Math.pow(Math.max(0, centre - margin), 3),
        Math.pow(centre + margin, 3));
  }

  /** Output that was forced, as after a refit, is not rate-limited. */
  private boolean granted(LastPublished last, Sink.Routine routine) {
    return Double.isNaN(last.time) || context.sink.grants(routine);
  }

  private void update(boolean intensityWanted, boolean forecastWanted) {
    Tracker tracker = context.tracker();
    if (tracker == null || Double.isNaN(context.watermark())) {
      return;
    }
    double now = context.now();
    GapRecord open = context.gaps.open();
    // In an open gap nothing new is learned, so only the ticks publish.
    double spacing = open == null ? tracker.model().spacing : Double.POSITIVE_INFINITY;
    if (intensityWanted
        || (lastIntensity.due(now, tracker.nearRate(), SPACINGS_PER_INTENSITY * spacing)
            && granted(lastIntensity, Sink.Routine.INTENSITY))) {
      lastIntensity.update(now, tracker.nearRate());
      intensity = describe(tracker, now);
      context.sink.publish(intensity);
    }
    if (forecastWanted) {
      lastForecast.time = Double.NaN;
    }
    if (!forecasting
        && lastForecast.due(now, tracker.nearRate(), SPACINGS_PER_FORECAST * spacing)
        && granted(lastForecast, Sink.Routine.FORECAST)) {
      lastForecast.update(now, tracker.nearRate());
      forecasting = true;
      double known = open == null ? now : Math.min(now, Days.of(open.from()));
      context.sink.request(
          new ForecastJob(
              context.stream,
              context.settings.model(),
              tracker.model().fitted,
              tracker.intensity().copy(),
              context.missing(),
              known,
              now,
              now,
              ForecastJob.LIVE_FUTURES));
    }
  }
}
