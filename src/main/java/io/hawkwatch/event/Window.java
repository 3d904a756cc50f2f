package io.hawkwatch.event;

import java.util.Arrays;
import java.util.List;

/**
 * The events that a fit sees, as columns in time order. Rows before {@code first} are history: they
 * excite, but the model is not asked to explain them.
 *
 * @param span the fitted time, in days
 * @param excess each row's magnitude above the threshold; 0 in a model without magnitudes
 * @param counts how many events each row stands for; above 1 only in merged history
 * @param gaps the missing parts of the span, in order and apart; no row lies strictly inside one
 */
public record Window(
    Interval span,
    double[] times,
    double[] excess,
    double[] counts,
    int first,
    List<Interval> gaps) {

  /** A window of single events. Those before the span become history. */
  public static Window of(Interval span, double[] times, double[] excess, List<Interval> gaps) {
    double[] counts = new double[times.length];
    Arrays.fill(counts, 1);
    int first = 0;
    while (first < times.length && times[first] < span.from()) {
      first++;
    }
    return new Window(span, times, excess, counts, first, gaps);
  }

  /** How many events are fitted. */
  public int events() {
    return times.length - first;
  }

  /** The fitted time that was observed, in days. */
  public double exposure() {
    return span.length() - gaps.stream().mapToDouble(Interval::length).sum();
  }
}
