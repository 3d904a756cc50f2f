package io.hawkwatch.model;

/**
 * The hot loops, in a scalar form and in one that uses the Vector API. Arrays over a mixture's
 * terms must have a multiple of {@link #BLOCK} elements for the vector form.
 */
interface Loops {
  int BLOCK = 8;

  /** Exponents stop at minus this, because denormal numbers are slow. */
  double FLOOR = 100;

  Loops SCALAR = new ScalarLoops();
  Loops BEST = best();

  /** {@code out[i] = exp(factor * in[i])} for i in {@code [from, to)}. */
  void exp(double[] in, double factor, double[] out, int from, int to);

  /**
   * Carries the running sums over the events {@code [from, to)}: decays them by the event's row of
   * {@code decays} and its taper, adds the excitation to its rate, then adds its productivity.
   */
  void excite(
      double[] decays,
      double[] tapers,
      double[] productivities,
      double[] weights,
      double[] sums,
      double[] rates,
      int from,
      int to);

  /** Decays the sums over a span and returns what {@link #expected} would have. */
  double advance(double[] rates, double[] yields, double[] sums, double span);

  /** The sum of {@code yield * sum * (1 - exp(-rate * span))}. */
  double expected(double[] rates, double[] yields, double[] sums, double span);

  /**
   * {@code sum += amount * exp(-rate * age)} for each term; returns the yield of what has decayed.
   */
  double addAged(double[] rates, double[] yields, double[] sums, double amount, double age);

  double dot(double[] left, double[] right);

  private static Loops best() {
    try {
      Class<?> vector = Class.forName("io.hawkwatch.model.VectorLoops");
      boolean pays = (boolean) vector.getDeclaredMethod("pays").invoke(null);
      return pays ? vector.asSubclass(Loops.class).getDeclaredConstructor().newInstance() : SCALAR;
    } catch (ReflectiveOperationException | LinkageError moduleAbsent) {
      return SCALAR;
    }
  }
}
