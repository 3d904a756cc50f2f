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

  /**
   * The sum of {@code yield * sum * (1 - kept)}. {@code lanes} is work space as long as the sums,
   * and may be {@code kept}.
   */
  double spent(double[] yields, double[] sums, double[] kept, double[] lanes);

  /** {@code sum = sum * kept + amount * inflow} for each term. */
  void blend(double[] sums, double[] kept, double amount, double[] inflow);

  double dot(double[] left, double[] right, double[] lanes);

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
