package io.hawkwatch.monitor.state;

import io.hawkwatch.catalogue.CountHistory;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.Interval;
import io.hawkwatch.fit.MissingSpans;
import io.hawkwatch.monitor.tracking.Tracker;
import io.hawkwatch.records.GapRecord;
import io.hawkwatch.usual.Excursion;
import io.hawkwatch.usual.PeakTail;
import io.hawkwatch.usual.Rhythm;
import io.hawkwatch.usual.Tally;
import io.hawkwatch.usual.UsualRate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What is usual for a stream without magnitudes, and its past departures from that. The usual rate
 * and the timetable are estimated again from the history every few hours of stream time.
 */
public final class Baseline {
  /** A time that has passed through a record may be this many days off. */
  public static final double ROUNDING = 1e-10;

  /** Fewer events or count records than this tell nothing of what is usual. */
  private static final int FEWEST_RECORDS = 10;

  private static final double REFRESH = 0.25;
  private static final double SPACINGS_A_REFRESH = 40;
  private static final double FIRST_DAYS_REFRESH = 1 / 288.0;

  /** A young stream is estimated again whenever it has grown by this share. */
  private static final double GROWTH = 1 / 8.0;

  /**
   * The time that usually holds this many of the newest events is left out, while tests judge it.
   */
  private static final double WAITING = 40;

  private static final int RECORDS_FOR_A_RHYTHM = 1000;
  private static final int MOST_EXCURSIONS = 200;
  private static final int MOST_SHIFTS = 8;

  /** Hours are closed if they usually have less than this share of the mean rate. */
  private static final double CLOSED = 0.2;

  /** Thresholds aim at a quarter of the budget, and at no more than one record in 10,000. */
  private static final double MARGIN = 4;

  private static final double FEWEST_RECORDS_A_FALSE_ALARM = 1e4;

  /** Peaks are remembered for eight weeks, or for this many of the stream's spacings. */
  private static final double PEAK_DAYS = 56;

  private static final double PEAK_SPACINGS = 5000;

  /** Peaks this many days apart are separate episodes. In a young stream they may be closer. */
  private static final double APART = 0.25;

  private static final double PEAKS_IN_A_YOUNG_STREAM = 64;

  private final MonitorContext context;
  private final List<Excursion> excursions = new ArrayList<>();
  private final List<UsualRate.Shift> shifts = new ArrayList<>();
  private final Map<String, PeakTail> tails = new TreeMap<>();
  private @Nullable Episode episode;
  private double peaksSince = Double.NaN;
  private boolean unsaved;

  private @Nullable UsualRate usual;
  private @Nullable Rhythm rhythm;
  private double due = Double.NEGATIVE_INFINITY;
  private long gapVersion;
  private double explainedUntil = Double.NEGATIVE_INFINITY;

  /**
   * The surge or drop whose alert is firing.
   *
   * @param sign 1 for a surge and -1 for a drop
   * @param ratio to the usual rate, as its alert last gave it
   */
  public record Episode(int sign, double onset, double ratio) {}

  /**
   * What is saved.
   *
   * @param peaks of each score, by its name
   * @param peaksSince when scores were first taken; NaN if none has been
   */
  public record State(
      List<Excursion> excursions,
      List<UsualRate.Shift> shifts,
      Map<String, List<PeakTail.Peak>> peaks,
      double peaksSince,
      @Nullable Episode episode) {
    public static final State NONE = new State(List.of(), List.of(), Map.of(), Double.NaN, null);
  }

  Baseline(MonitorContext context) {
    this.context = context;
  }

  void restore(State saved) {
    excursions.addAll(saved.excursions);
    shifts.addAll(saved.shifts);
    saved.peaks.forEach((name, peaks) -> tails.put(name, new PeakTail(peaks)));
    peaksSince = saved.peaksSince;
    episode = saved.episode;
    refresh();
    unsaved = false;
  }

  /** Peaks change too often to save each, so they go with each new estimate. */
  public void save(MonitorState.Changes changes) {
    if (unsaved) {
      Map<String, List<PeakTail.Peak>> peaks = new TreeMap<>();
      tails.forEach((name, tail) -> peaks.put(name, tail.peaks()));
      changes.baseline(
          new State(List.copyOf(excursions), List.copyOf(shifts), peaks, peaksSince, episode));
      unsaved = false;
    }
  }

  /** Has the peaks saved without waiting for the next estimate. */
  public void peaksChanged() {
    unsaved = true;
  }

  /** Whether the stream is judged against its history: it sends counts, or has no magnitudes. */
  public boolean applies() {
    Tracker tracker = context.tracker();
    return context.history.counted() || (tracker != null && tracker.model().filter.scale() == null);
  }

  /** Null while the history is too short, and for a stream with magnitudes. */
  public @Nullable UsualRate usual() {
    return usual;
  }

  /** Null unless the stream's records come regularly, as counts always do. */
  public @Nullable Rhythm rhythm() {
    return rhythm;
  }

  public @Nullable Episode episode() {
    return episode;
  }

  /** Where the last episode ended. Earlier events are no evidence for another. */
  public double settled() {
    double shifted = shifts.isEmpty() ? start() : shifts.get(shifts.size() - 1).time();
    double ended =
        excursions.isEmpty() ? shifted : excursions.get(excursions.size() - 1).span().to();
    return Math.max(explainedUntil, Math.max(shifted, ended));
  }

  /** Opens an episode, or revises the open one. */
  public void follow(Episode current) {
    episode = current;
    changed();
  }

  /** Ends the open episode, which stays out of what is usual. */
  public void close(double time) {
    Episode ended = Objects.requireNonNull(episode);
    dismiss();
    excursions.add(
        new Excursion(new Interval(ended.onset, Math.max(time, ended.onset)), ended.sign));
    excursions.subList(0, Math.max(0, excursions.size() - MOST_EXCURSIONS)).clear();
  }

  /** Ends the open episode by making its rate the usual one. */
  public void accept(double factor) {
    shifts.add(new UsualRate.Shift(Objects.requireNonNull(episode).onset, factor));
    shifts.subList(0, Math.max(0, shifts.size() - MOST_SHIFTS)).clear();
    dismiss();
  }

  /** Ends the open episode as if it had not been. */
  public void dismiss() {
    episode = null;
    changed();
  }

  /** Says that the events up to a time are explained, and are no evidence for an episode. */
  public void settle(double time) {
    explainedUntil = time;
  }

  /** The past peaks of the score with this name. */
  public PeakTail tail(String name) {
    return tails.computeIfAbsent(name, unused -> new PeakTail(List.of()));
  }

  /** Fits a score's past peaks. They are at least {@code apart} days apart. */
  public PeakTail.Fit fit(PeakTail tail, double priorScale, double apart) {
    double now = context.watermark();
    double memory = Math.max(PEAK_DAYS, PEAK_SPACINGS * spacing());
    return tail.fit(now, Math.max(apart, Math.min(memory, now - peaksSince)), priorScale, apart);
  }

  /** The least time between two peaks of a score. */
  public double apart() {
    return Math.min(
        Math.max(APART, spacing()), (context.watermark() - start()) / PEAKS_IN_A_YOUNG_STREAM);
  }

  /** The mean days between events, or between count records if that is longer. */
  public double spacing() {
    double step = rhythm == null ? 0 : rhythm.period();
    return usual == null ? step : Math.max(step, 1 / usual.level());
  }

  /** The events in a usual batch; 0 unless single events come on a timetable. */
  public double batch() {
    return usual == null || rhythm == null || context.history.counted()
        ? 0
        : usual.level() * rhythm.period();
  }

  /** The days in which a test should raise one false alarm. */
  public double returnPeriod() {
    return Math.max(
        MARGIN * Days.of(context.settings.falseAlarmEvery()),
        FEWEST_RECORDS_A_FALSE_ALARM * spacing());
  }

  /** The evidence, in nats, that keeps a test of a Poisson stream to that. */
  public double threshold() {
    return Math.log(returnPeriod() / spacing());
  }

  /** When the history begins. */
  public double start() {
    double first = context.history.start();
    double event = context.catalogue.start();
    return event > first && Double.isNaN(context.catalogue.archive().until()) ? event : first;
  }

  /** The nearest time at which a count is known to be exact. */
  public double edge(double time) {
    return knowsEvents(time) ? time : context.history.nearestEdge(time);
  }

  /** The events after {@code from} up to {@code to}, and the usual count, outside any gap. */
  public Tally tally(double from, double to) {
    UsualRate rate = Objects.requireNonNull(usual);
    double start = Math.max(from, start());
    if (!(to > start)) {
      return new Tally(0, 0);
    }
    List<Interval> missing = context.missing().spans();
    boolean whole = missing.isEmpty() || missing.get(missing.size() - 1).to() <= start;
    List<Interval> holes = context.history.holes(start, to);
    if (whole && holes.isEmpty()) {
      return new Tally(count(start, to), rate.expected(start, to));
    }
    List<Interval> unseen = new ArrayList<>(holes);
    for (int i = missing.size() - 1; i >= 0 && missing.get(i).to() > start; i--) {
      if (missing.get(i).from() < to) {
        unseen.add(missing.get(i));
      }
    }
    double count = 0;
    double expected = 0;
    for (Interval seen : new Interval(start, to).without(unseen)) {
      // The event that ends a gap lies on its edge.
      boolean afterGap = seen.from() > start && !context.history.counted();
      count += count(afterGap ? seen.from() - ROUNDING : seen.from(), seen.to());
      expected += rate.expected(seen.from(), seen.to());
    }
    return new Tally(count, expected);
  }

  /** The events after {@code from} up to {@code to}. */
  public double count(double from, double to) {
    return context.history.counted() ? context.history.count(from, to) : after(from) - after(to);
  }

  /** Estimates what is usual again, if enough has changed. */
  public void refresh() {
    double now = context.watermark();
    if (!applies() || !(now > start())) {
      usual = null;
      rhythm = null;
    } else if (now >= due || (gapVersion != context.gaps.version() && !context.history.counted())) {
      estimate(new Interval(start(), now));
    }
  }

  private void changed() {
    unsaved = true;
    due = Double.NEGATIVE_INFINITY;
  }

  private void estimate(Interval history) {
    double now = history.to();
    boolean counted = context.history.counted();
    rhythm = counted ? rhythmOfCounts(now) : null;
    double step = rhythm == null ? 0 : rhythm.period();
    if ((counted ? history.length() / step + 0.5 : context.catalogue.total()) < FEWEST_RECORDS) {
      return;
    }
    double lag =
        Math.min(
            history.length() / 5, WAITING * history.length() / (1 + count(history.from(), now)));
    UsualRate rate =
        new UsualRate(
            new Interval(history.from(), edge(now - lag)),
            this::count,
            step,
            unusual(history),
            shifts,
            context.settings.model().zone());
    usual = rate.level() > 0 ? rate : null;
    rhythm = counted || usual == null ? rhythm : rhythmOfEvents(rate);
    double routine = rate.knowsTheDay() ? REFRESH : FIRST_DAYS_REFRESH;
    double sparse = counted ? step : SPACINGS_A_REFRESH * spacing();
    due = now + Math.min(GROWTH * history.length(), Math.max(routine, sparse));
    gapVersion = context.gaps.version();
    peaksSince = Double.isNaN(peaksSince) ? now : peaksSince;
    unsaved = true;
  }

  private List<Excursion> unusual(Interval history) {
    excursions.removeIf(excursion -> excursion.span().to() < history.from());
    List<Excursion> unusual = new ArrayList<>(excursions);
    if (episode != null) {
      unusual.add(new Excursion(new Interval(episode.onset, Double.POSITIVE_INFINITY), 0));
    }
    context
        .history
        .holes(history.from(), history.to())
        .forEach(hole -> unusual.add(new Excursion(hole, 0)));
    for (GapRecord gap : context.gaps.current()) {
      boolean silence = gap.cause() == GapRecord.Cause.SILENCE && !context.history.counted();
      unusual.add(new Excursion(MissingSpans.span(gap), silence ? -1 : 0));
    }
    return unusual;
  }

  /** The newest record's span is the step, and each hole before it is a miss. */
  private Rhythm rhythmOfCounts(double now) {
    CountHistory.Bin last = context.history.bins(Math.nextDown(now), now).get(0);
    double step =
        Days.of(
            Days.toDuration(last.to() - last.from())
                .plusNanos(500_000)
                .truncatedTo(ChronoUnit.MILLIS));
    double from = Math.max(start(), now - RECORDS_FOR_A_RHYTHM * step);
    List<Interval> holes = context.history.holes(from, now);
    double seen =
        now
            - from
            - new Interval(from, now).clip(holes).stream().mapToDouble(Interval::length).sum();
    return new Rhythm(step, Rhythm.missRate(holes.size(), (int) (seen / step)), true);
  }

  /** Large batches are too few among the newest events, but show in the history's minutes. */
  private @Nullable Rhythm rhythmOfEvents(UsualRate rate) {
    MissingSpans missing = context.missing();
    Predicate<Interval> explained =
        wait ->
            missing.contains((wait.from() + wait.to()) / 2)
                || (wait.length() > 4 * CountHistory.HALF_HOUR
                    && rate.expected(wait.from(), wait.to()) < CLOSED * rate.level() * wait.length()
                    && wait.length() < 4);
    double[] times = context.catalogue.newestTimes(RECORDS_FOR_A_RHYTHM, context.watermark());
    Rhythm found = Rhythm.of(times, explained);
    if (found == null && times.length == RECORDS_FOR_A_RHYTHM) {
      List<CountHistory.Bin> bins = context.history.newest(RECORDS_FOR_A_RHYTHM);
      found = Rhythm.of(bins.stream().mapToDouble(CountHistory.Bin::from).toArray(), explained);
      return found == null || found.period() < 3 * CountHistory.MINUTE
          ? null
          : new Rhythm(found.period(), found.missRate(), false);
    }
    return found;
  }

  private boolean knowsEvents(double time) {
    return !context.history.counted() && !(time < context.catalogue.archive().until());
  }

  /** The events after a time, up to the watermark. */
  private double after(double time) {
    double now = context.watermark();
    return knowsEvents(time)
        ? context.catalogue.after(now) - context.catalogue.after(Math.min(time, now))
        : context.history.count(time, Double.MAX_VALUE);
  }
}
