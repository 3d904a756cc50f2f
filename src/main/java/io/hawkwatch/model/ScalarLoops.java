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
  public double advance(double[] rates, double[] yields, double[] sums, double span) {
    double total = 0;
    for (int term = 0; term < sums.length; term++) {
      double kept = fade(rates[term] * span);
      total += yields[term] * sums[term] * (1 - kept);
      sums[term] *= kept;
    }
    return total;
  }

  @Override
  public double expected(double[] rates, double[] yields, double[] sums, double span) {
    double total = 0;
    for (int term = 0; term < sums.length; term++) {
      total += yields[term] * sums[term] * ExponentialMixture.spent(rates[term] * span);
    }
    return total;
  }

  @Override
  public double addAged(double[] rates, double[] yields, double[] sums, double amount, double age) {
    double total = 0;
    for (int term = 0; term < sums.length; term++) {
      double left = amount * fade(rates[term] * age);
      total += yields[term] * (amount - left);
      sums[term] += left;
    }
    return total;
  }

  @Override
  public double dot(double[] left, double[] right) {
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
