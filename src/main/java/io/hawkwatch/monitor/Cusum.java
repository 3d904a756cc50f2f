package io.hawkwatch.monitor;

/**
 * Page's CUSUM: the log likelihood ratio, since the most likely start, for the intensity being
 * {@code ratio * modelled + extra * usual}. It reaches h by chance about once in {@code exp(h)}
 * events.
 *
 * @param since when the present run began
 * @param count events in the run
 * @param expected events that the model expected in it, their own offspring included
 * @param rateBefore the rate that the model expected as it began
 */
record Cusum(
    double ratio,
    double extra,
    double evidence,
    double since,
    int count,
    double expected,
    double rateBefore) {

  /**
   * An event, as the tests see it.
   *
   * @param expected events that the model expected since the one before
   * @param usual events that the usual rate would have given in that time
   * @param calm the usual rate over the model's intensity, just before the event
   * @param rate the rate that the model expected after the one before
   */
  record Arrival(double time, double expected, double usual, double calm, double rate) {}

  static Cusum atRest(double ratio, double extra) {
    return new Cusum(ratio, extra, 0, Double.NEGATIVE_INFINITY, 0, 0, 0);
  }

  /** Takes an event. A run that began by {@code forgetUntil} starts afresh. */
  Cusum next(Arrival event, double forgetUntil) {
    double left = evidence - (ratio - 1) * event.expected - extra * event.usual;
    double gain = Math.log(ratio + extra * event.calm);
    return left <= 0 || since <= forgetUntil
        ? new Cusum(ratio, extra, gain, event.time, 1, 0, event.rate)
        : new Cusum(
            ratio, extra, left + gain, since, count + 1, expected + event.expected, rateBefore);
  }
}
