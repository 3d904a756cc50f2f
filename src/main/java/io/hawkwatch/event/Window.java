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
 * @param partialGaps in order and apart; each holds the rows after its start, up to and including
 *     its end
 */
public record Window(
    Interval span,
    double[] times,
    double[] excess,
    double[] counts,
    int first,
    List<Interval> gaps,
    List<PartialGap> partialGaps) {

  /** A window of single events. Those before the span become history. */
  public static Window of(Interval span, double[] times, double[] excess, List<Interval> gaps) {
    double[] counts = new double[times.length];
    Arrays.fill(counts, 1);
    int first = 0;
    while (first < times.length && times[first] < span.from()) {
      first++;
    }
    return new Window(span, times, excess, counts, first, gaps, List.of());
  }

  /** The first row with this time and excess magnitude, which must exist. */
  public int row(double time, double magnitude) {
    int row = Arrays.binarySearch(times, time);
    while (row > 0 && times[row - 1] == time) {
      row--;
    }
    while (excess[row] != magnitude) {
      row++;
    }
    return row;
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
