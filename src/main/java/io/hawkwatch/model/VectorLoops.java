package io.hawkwatch.model;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The hot loops on the Vector API. {@link Loops} loads this class by name, and only where the
 * module is present.
 *
 * <p>The API's own exponential and its sum across lanes round differently before and after they are
 * compiled, which would make two replays differ. Both are therefore spelled out here.
 */
final class VectorLoops implements Loops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /**
   * Adding this rounds to a whole number, and leaves that number plus the exponent bias in the low
   * bits.
   */
  private static final double ROUNDER = 0x1.8p52 + 1023;

  private static final double LOG2_E = 1.4426950408889634;
  private static final double LN_2_HIGH = 0.6931471805599453;
  private static final double LN_2_LOW = 2.3190468138462996e-17;

  /** Narrower vectors gain little, and may lack the fused multiply-add that these loops use. */
  static boolean pays() {
    return LANES >= 4 && BLOCK % LANES == 0;
  }

  @Override
  public void exp(double[] in, double factor, double[] out, int from, int to) {
    int end = to - (to - from) % LANES;
    expOfWholeVectors(in, factor, out, from, end);
    SCALAR.exp(in, factor, out, end, to);
  }

  /**
   * {@code exp(x) = 2^n exp(r)} with {@code |r| <= ln(2)/2}, where Taylor's series to degree 11 is
   * good to 1e-14.
   */
  private static void expOfWholeVectors(
      double[] in, double factor, double[] out, int from, int to) {
    for (int i = from; i < to; i += LANES) {
      DoubleVector x = fromArray(SPECIES, in, i).mul(factor).max(-FLOOR);
      DoubleVector rounded = x.fma(LOG2_E, ROUNDER);
      DoubleVector n = rounded.sub(ROUNDER);
      DoubleVector r =
          n.fma(broadcast(SPECIES, -LN_2_LOW), n.fma(broadcast(SPECIES, -LN_2_HIGH), x));
      DoubleVector series =
          r.fma(1 / 39916800.0, 1 / 3628800.0)
              .fma(r, broadcast(SPECIES, 1 / 362880.0))
              .fma(r, broadcast(SPECIES, 1 / 40320.0))
              .fma(r, broadcast(SPECIES, 1 / 5040.0))
              .fma(r, broadcast(SPECIES, 1 / 720.0))
              .fma(r, broadcast(SPECIES, 1 / 120.0))
              .fma(r, broadcast(SPECIES, 1 / 24.0))
              .fma(r, broadcast(SPECIES, 1 / 6.0))
              .fma(r, broadcast(SPECIES, 0.5))
              .fma(r, broadcast(SPECIES, 1.0))
              .fma(r, broadcast(SPECIES, 1.0));
      series
          .mul(
              rounded
                  .reinterpretAsLongs()
                  .lanewise(VectorOperators.LSHL, 52)
                  .reinterpretAsDoubles())
          .intoArray(out, i);
    }
  }

  @Override
  public void excite(
      double[] decays,
      double[] tapers,
      double[] productivities,
      double[] weights,
      double[] sums,
      double[] rates,
      int from,
      int to) {
    double[] lanes = new double[LANES];
    for (int i = from; i < to; i++) {
      step(decays, i * sums.length, tapers[i], productivities[i], weights, sums, lanes);
      rates[i] += total(lanes);
    }
  }

  /**
   * One event a call, so that the compiler reaches it early: vector code is very slow until then.
   */
  private static void step(
      double[] decays,
      int row,
      double taper,
      double productivity,
      double[] weights,
      double[] sums,
      double[] lanes) {
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int term = 0; term < sums.length; term += LANES) {
      DoubleVector decayed =
          fromArray(SPECIES, decays, row + term).mul(taper).mul(fromArray(SPECIES, sums, term));
      total = decayed.fma(fromArray(SPECIES, weights, term), total);
      decayed.add(productivity).intoArray(sums, term);
    }
    total.intoArray(lanes, 0);
  }

  @Override
  public double spent(double[] yields, double[] sums, double[] kept, double[] lanes) {
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int term = 0; term < sums.length; term += LANES) {
      DoubleVector share = broadcast(SPECIES, 1.0).sub(fromArray(SPECIES, kept, term));
      total =
          share.mul(fromArray(SPECIES, sums, term)).fma(fromArray(SPECIES, yields, term), total);
    }
    total.intoArray(lanes, 0);
    return total(lanes);
  }

  @Override
  public void blend(double[] sums, double[] kept, double amount, double[] inflow) {
    for (int term = 0; term < sums.length; term += LANES) {
      fromArray(SPECIES, sums, term)
          .fma(fromArray(SPECIES, kept, term), fromArray(SPECIES, inflow, term).mul(amount))
          .intoArray(sums, term);
    }
  }

  @Override
  public double dot(double[] left, double[] right, double[] lanes) {
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int i = 0; i < left.length; i += LANES) {
      total = fromArray(SPECIES, left, i).fma(fromArray(SPECIES, right, i), total);
    }
    total.intoArray(lanes, 0);
    return total(lanes);
  }

  private static double total(double[] lanes) {
    double low = (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
    return LANES == 4 ? low : low + ((lanes[4] + lanes[5]) + (lanes[6] + lanes[7]));
  }
}
