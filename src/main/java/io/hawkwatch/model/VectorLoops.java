package io.hawkwatch.model;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The hot loops on the Vector API. {@link Loops} loads this class by name, and only where the
 * module is present.
 */
final class VectorLoops implements Loops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Narrower vectors gain little, and may lack the fused multiply-add that these loops use. */
  static boolean pays() {
    return LANES >= 4 && BLOCK % LANES == 0;
  }

  @Override
  public void exp(double[] in, double factor, double[] out, int from, int to) {
    int i = from;
    for (; i + LANES <= to; i += LANES) {
      fromArray(SPECIES, in, i)
          .mul(factor)
          .max(-FLOOR)
          .lanewise(VectorOperators.EXP)
          .intoArray(out, i);
    }
    SCALAR.exp(in, factor, out, i, to);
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
    for (int i = from; i < to; i++) {
      rates[i] += step(decays, i * sums.length, tapers[i], productivities[i], weights, sums);
    }
  }

  /**
   * One event a call, so that the compiler reaches it early: vector code is very slow until then.
   */
  private static double step(
      double[] decays,
      int row,
      double taper,
      double productivity,
      double[] weights,
      double[] sums) {
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int term = 0; term < sums.length; term += LANES) {
      DoubleVector decayed =
          fromArray(SPECIES, decays, row + term).mul(taper).mul(fromArray(SPECIES, sums, term));
      total = decayed.fma(fromArray(SPECIES, weights, term), total);
      decayed.add(productivity).intoArray(sums, term);
    }
    return total.reduceLanes(VectorOperators.ADD);
  }

  @Override
  public double advance(double[] rates, double[] yields, double[] sums, double span) {
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int term = 0; term < sums.length; term += LANES) {
      DoubleVector before = fromArray(SPECIES, sums, term);
      DoubleVector after =
          fromArray(SPECIES, rates, term)
              .mul(-span)
              .max(-FLOOR)
              .lanewise(VectorOperators.EXP)
              .mul(before);
      total = before.sub(after).fma(fromArray(SPECIES, yields, term), total);
      after.intoArray(sums, term);
    }
    return total.reduceLanes(VectorOperators.ADD);
  }

  @Override
  public double expected(double[] rates, double[] yields, double[] sums, double span) {
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int term = 0; term < sums.length; term += LANES) {
      DoubleVector before = fromArray(SPECIES, sums, term);
      DoubleVector after =
          fromArray(SPECIES, rates, term)
              .mul(-span)
              .max(-FLOOR)
              .lanewise(VectorOperators.EXP)
              .mul(before);
      total = before.sub(after).fma(fromArray(SPECIES, yields, term), total);
    }
    return total.reduceLanes(VectorOperators.ADD);
  }

  @Override
  public double addAged(double[] rates, double[] yields, double[] sums, double amount, double age) {
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int term = 0; term < sums.length; term += LANES) {
      DoubleVector left =
          fromArray(SPECIES, rates, term)
              .mul(-age)
              .max(-FLOOR)
              .lanewise(VectorOperators.EXP)
              .mul(amount);
      total = left.sub(amount).fma(fromArray(SPECIES, yields, term), total);
      left.add(fromArray(SPECIES, sums, term)).intoArray(sums, term);
    }
    return -total.reduceLanes(VectorOperators.ADD);
  }

  @Override
  public double dot(double[] left, double[] right) {
    DoubleVector total = DoubleVector.zero(SPECIES);
    for (int i = 0; i < left.length; i += LANES) {
      total = fromArray(SPECIES, left, i).fma(fromArray(SPECIES, right, i), total);
    }
    return total.reduceLanes(VectorOperators.ADD);
  }
}
