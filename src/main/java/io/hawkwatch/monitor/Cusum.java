package io.hawkwatch.monitor;

import java.util.List;
import java.util.stream.Stream;

/**
 * Page's CUSUM on rescaled time: the log likelihood ratio for events coming {@code ratio} times as
 * fast as the model expects, since the most likely start. It reaches h by chance at most once in
 * {@code exp(h)} events.
 *
 * @param since when the present run began
 * @param count events in the run
 * @param expected events that the model expected in it, their own offspring included
 * @param rateBefore the rate that the model expected as it began
 */
record Cusum(
    double ratio, double evidence, double since, int count, double expected, double rateBefore) {
  static final List<Cusum> AT_REST =
      Stream.of(1.5, 3.0, 10.0)
          .map(ratio -> new Cusum(ratio, 0, Double.NEGATIVE_INFINITY, 0, 0, 0))
          .toList();

  /**
   * Takes an event that came after {@code wait} expected events. A run that began by {@code
   * forgetUntil} starts afresh.
   */
  Cusum next(double time, double wait, double rate, double forgetUntil) {
    double left = evidence - (ratio - 1) * wait;
    if (left <= 0 || since <= forgetUntil) {
      return new Cusum(ratio, Math.log(ratio), time, 1, 0, rate);
    }
    return new Cusum(ratio, left + Math.log(ratio), since, count + 1, expected + wait, rateBefore);
  }
}
