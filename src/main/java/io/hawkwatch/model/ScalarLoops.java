package io.hawkwatch.model;

/** The hot loops in plain Java. */
final class ScalarLoops implements Loops {
  @Override
  public void exp(double[] in, double factor, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = fade(-factor * in[i]);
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
    int terms = sums.length;
    for (int i = from; i < to; i++) {
      double taper = tapers[i];
      double productivity = productivities[i];
      double even = 0;
      double odd = 0;
      for (int term = 0, at = i * terms; term < terms; term += 2, at += 2) {
        double first = sums[term] * (decays[at] * taper);
        double second = sums[term + 1] * (decays[at + 1] * taper);
        even += weights[term] * first;
        odd += weights[term + 1] * second;
        sums[term] = first + productivity;
        sums[term + 1] = second + productivity;
      }
      rates[i] += even + odd;
    }
  }

  @Override
  public double spent(double[] yields, double[] sums, double[] kept, double[] lanes) {
    double total = 0;
    for (int term = 0; term < sums.length; term++) {
      total += yields[term] * sums[term] * (1 - kept[term]);
    }
    return total;
  }

  @Override
  public void blend(double[] sums, double[] kept, double amount, double[] inflow) {
    for (int term = 0; term < sums.length; term++) {
      sums[term] = sums[term] * kept[term] + amount * inflow[term];
    }
  }

  @Override
  public double dot(double[] left, double[] right, double[] lanes) {
    double total = 0;
    for (int i = 0; i < left.length; i++) {
      total += left[i] * right[i];
    }
    return total;
  }

  private static double fade(double exponent) {
    return exponent > FLOOR ? 0 : Math.exp(-exponent);
  }
}
