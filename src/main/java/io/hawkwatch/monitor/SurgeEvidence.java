package io.hawkwatch.monitor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The evidence for a surge, from sequential tests for two kinds and several sizes. Immutable.
 *
 * <p>One kind multiplies the whole intensity, as when events trigger more than they used to. The
 * other adds events from a new cause. The first alone would be slow to find a new cause in a
 * self-exciting stream, whose model takes most of the surge for offspring. The second gives its
 * weight to the events that come while the stream is calm.
 *
 * @param last the time of the last event; NaN before the first
 */
record SurgeEvidence(List<Cusum> runs, double last) {
  /**
   * One event in a lull counts for no more than if the intensity were a tenth of the usual rate.
   */
  private static final double MOST_CALM = 10;

  static final SurgeEvidence NONE =
      new SurgeEvidence(
          Stream.concat(
                  Stream.of(1.5, 3.0, 10.0).map(ratio -> Cusum.atRest(ratio, 0)),
                  Stream.of(1 / 3.0, 0.7, 1.5, 3.0, 9.0).map(extra -> Cusum.atRest(1, extra)))
              .toList(),
          Double.NaN);

  /**
   * Takes an event. Time in a gap counts against a new cause, which can only delay an alert.
   *
   * @param expected events that the model expected since the one before
   * @param intensity the model's, just before this event
   * @param rate the rate that the model expected after the one before
   */
  SurgeEvidence next(
      Lens lens, double time, double expected, double intensity, double rate, double forgetUntil) {
    double usual = time > last ? (time - last) * lens.cycle(last, time) / lens.spacing : 0;
    double calm = Math.min(MOST_CALM, lens.cycle(time, time) / lens.spacing / intensity);
    return next(new Cusum.Arrival(time, expected, usual, calm, rate), forgetUntil);
  }

  SurgeEvidence next(Cusum.Arrival event, double forgetUntil) {
    List<Cusum> next = new ArrayList<>(runs.size());
    for (Cusum run : runs) {
      next.add(run.next(event, forgetUntil));
    }
    return new SurgeEvidence(next, event.time());
  }

  /** The run with the most evidence, of those that began after {@code forgetUntil}. */
  Optional<Cusum> strongest(double forgetUntil) {
    return runs.stream()
        .filter(run -> !(run.since() <= forgetUntil))
        .max(Comparator.comparingDouble(Cusum::odds));
  }

  /**
   * Whether the mean of the runs' Shiryaev-Roberts statistics has reached a threshold.
   *
   * @param threshold in nats
   * @param dispersion divides each run's evidence
   * @param forgetUntil runs that began by then count for nothing
   */
  boolean reaches(double threshold, double dispersion, double forgetUntil) {
    double sum = 0;
    for (Cusum run : runs) {
      sum += run.since() <= forgetUntil ? 0 : Math.exp(run.odds() / dispersion - threshold);
    }
    return sum >= runs.size();
  }
}
