package io.hawkwatch.model;

import java.util.Arrays;

/**
 * The intensity cache: the excitation left by all events so far, as one running sum for each term
 * of the kernel's mixture. Its cost does not depend on how many events there were.
 */
public final class Excitation {
  final ExponentialMixture mixture;
  final double[] sums;
  private final Loops loops;

  public Excitation(DelayKernel kernel) {
    this(kernel.mixture(), new double[kernel.mixture().rates.length]);
  }

  private Excitation(ExponentialMixture mixture, double[] sums) {
    this.mixture = mixture;
    this.sums = sums;
    loops = sums.length % Loops.BLOCK == 0 ? Loops.BEST : Loops.SCALAR;
  }

  public Excitation copy() {
    return new Excitation(mixture, sums.clone());
  }

  /** Adds an event of this productivity that happens now. */
  public void add(double productivity) {
    for (int term = 0; term < sums.length; term++) {
      sums[term] += productivity;
    }
  }

  /**
   * Adds an event of this productivity that happened {@code age} days ago, and returns the direct
   * offspring expected of it so far.
   */
  public double add(double productivity, double age) {
    return loops.addAged(mixture.rates, mixture.yields, sums, productivity, age);
  }

  /** Adds another cache of the same kernel. */
  public void add(Excitation other) {
    for (int term = 0; term < sums.length; term++) {
      sums[term] += other.sums[term];
    }
  }

  /** Lets {@code span} days pass, and returns the direct offspring expected in them. */
  public double advance(double span) {
    return span > 0 ? loops.advance(mixture.rates, mixture.yields, sums, span) : 0;
  }

  /** Offspring a day, now. */
  public double rate() {
    return loops.dot(mixture.weights, sums);
  }

  /** The direct offspring expected in the next {@code span} days. */
  public double expected(double span) {
    return loops.expected(mixture.rates, mixture.yields, sums, span);
  }

  /** The direct offspring that are yet to come, however late. */
  double remaining() {
    return loops.dot(mixture.yields, sums);
  }

  /** Freezes the distribution of the direct offspring in the next {@code span} days. */
  public Offspring offspring(double span) {
    double[] reached = new double[sums.length];
    double[] cumulative = new double[sums.length];
    double total = 0;
    for (int term = 0; term < sums.length; term++) {
      reached[term] = ExponentialMixture.spent(mixture.rates[term] * span);
      total += mixture.yields[term] * sums[term] * reached[term];
      cumulative[term] = total;
    }
    return new Offspring(mixture.rates, reached, cumulative);
  }

  /** The direct offspring of past events within a span: a Poisson process. */
  public record Offspring(double[] rates, double[] reached, double[] cumulative) {
    public double expected() {
      return cumulative[cumulative.length - 1];
    }

    /**
     * A random delay from now, given two uniform numbers: {@code v} picks the term, {@code u} the
     * time.
     */
    public double delay(double u, double v) {
      int found = Arrays.binarySearch(cumulative, v * expected());
      int term = Math.min(found >= 0 ? found : -found - 1, rates.length - 1);
      return -Math.log1p(-u * reached[term]) / rates[term];
    }
  }
}
