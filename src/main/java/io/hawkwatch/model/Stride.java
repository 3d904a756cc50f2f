package io.hawkwatch.model;

/**
 * A step of fixed length for an {@link Excitation}, with the step's own events spread evenly over
 * it.
 */
public final class Stride {
  private final double[] kept;
  private final double[] yields;
  private final double[] inflow;
  private final double inside;

  public Stride(DelayKernel kernel, double span) {
    ExponentialMixture mixture = kernel.mixture();
    int terms = mixture.rates.length;
    kept = new double[terms];
    yields = new double[terms];
    inflow = new double[terms];
    double sum = 0;
    for (int term = 0; term < terms; term++) {
      double x = mixture.rates[term] * span;
      double spent = ExponentialMixture.spent(x);
      kept[term] = 1 - spent;
      yields[term] = mixture.yields[term] * spent;
      inflow[term] = x > 0 ? spent / x : 1;
      sum += mixture.yields[term] * (x < 1e-4 ? x / 2 : 1 - inflow[term]);
    }
    inside = sum;
  }

  /** The direct offspring, in this step, of the events before it. */
  public double expected(Excitation excitation) {
    return excitation.dot(yields);
  }

  /** The direct offspring, in this step, of a unit of productivity within it. */
  public double inside() {
    return inside;
  }

  /** Moves to the step's end, given the total productivity of the events in it. */
  public void take(Excitation excitation, double productivity) {
    excitation.blend(kept, productivity, inflow);
  }
}
