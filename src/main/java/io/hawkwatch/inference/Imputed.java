package io.hawkwatch.inference;

import io.hawkwatch.event.Interval;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One draw of a gap's events, as a few sources in time order that excite later events as the whole
 * draw would.
 */
public record Imputed(double[] times, double[] productivities) {
  private static final int CELLS = 64;
  private static final double CELLS_AN_OCTAVE = 3;

  /** Merges events whose distances from the gap's end are within a third of an octave. */
  static Imputed merging(double[] times, double[] productivities, int count, Interval gap) {
    double[] weights = new double[CELLS];
    double[] moments = new double[CELLS];
    for (int event = 0; event < count; event++) {
      double age = gap.to() - times[event];
      int cell =
          (int)
              Math.max(
                  0,
                  Math.min(
                      CELLS - 1, CELLS_AN_OCTAVE * Math.log(gap.length() / age) / Math.log(2)));
      weights[cell] += productivities[event];
      moments[cell] += productivities[event] * age;
    }
    int[] used = IntStream.range(0, CELLS).filter(cell -> weights[cell] > 0).toArray();
    return new Imputed(
        Arrays.stream(used).mapToDouble(cell -> gap.to() - moments[cell] / weights[cell]).toArray(),
        Arrays.stream(used).mapToDouble(cell -> weights[cell]).toArray());
  }
}
