package io.hawkwatch.monitor;

/**
 * A sequential test of the intensity having become {@code ratio * modelled + extra * usual}.
 *
 * <p>Page's CUSUM takes the most likely start, which says when the change came. The
 * Shiryaev-Roberts statistic sums the likelihood ratio over all starts, which says whether it did.
 * With no change that sum grows by one an event on average, so it takes at least A events to reach
 * A, however small a change is tested. One threshold on CUSUMs would be far too strict for the
 * small ones.
 *
 * @param evidence the CUSUM, a log likelihood ratio
 * @param odds the logarithm of the Shiryaev-Roberts statistic
 * @param since when the present run began
 * @param count events in the run
 * @param expected events that the model expected in it, their own offspring included
 * @param rateBefore the rate that the model expected as it began
 */
record Cusum(
    double ratio,
    double extra,
    double evidence,
    double odds,
    double since,
    int count,
    double expected,
    double rateBefore) {
  /** Beside log odds this high, new starts add nothing that a double can hold. */
  private static final double OVERWHELMING = 50;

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
    return new Cusum(ratio, extra, 0, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, 0, 0);
  }

  /** Takes an event. A run that began by {@code forgetUntil} starts afresh. */
  Cusum next(Arrival event, double forgetUntil) {
    double loss = (ratio - 1) * event.expected + extra * event.usual;
    double gain = Math.log(ratio + extra * event.calm);
    boolean forgotten = since <= forgetUntil;
    // The starts within the wait, each charged for the part of the wait after it.
    double starts = -Math.expm1(-loss) / (ratio - 1 + extra);
    double carried = forgotten ? Double.NEGATIVE_INFINITY : odds - loss;
    double summed =
        gain + (carried > OVERWHELMING ? carried : Math.log(Math.exp(carried) + starts));
    return evidence <= loss || forgotten
        ? new Cusum(ratio, extra, gain, summed, event.time, 1, 0, event.rate)
        : new Cusum(
            ratio,
            extra,
            evidence - loss + gain,
            summed,
            since,
            count + 1,
            expected + event.expected,
            rateBefore);
  }
}
