package io.hawkwatch.model;

import java.util.Arrays;

/**
 * An {@link Excitation} for each of a posterior's draws, in one array. Following a stream allocates
 * nothing after the first event. Even reading uses work space, so only {@link #copy} may be called
 * by two threads at once.
 */
public final class Excitations {
  private static final double[] NONE = {};

  private final HawkesDraws processes;
  private final double[] sums;

  /** Work space, made when first needed because many copies are only ever kept. */
  private double[] kept = NONE;

  private double[] rates = NONE;
  private boolean ratesKnown;

  /**
   * Each sum's offspring within the span that {@link #expectedTotal} was last asked about. Copies
   * share the array.
   */
  private double[] expectedTotal = NONE;

  private double cachedSpan = Double.NaN;

  public Excitations(HawkesDraws processes) {
    this(processes, new double[processes.rates.length]);
  }

  private Excitations(HawkesDraws processes, double[] sums) {
    this.processes = processes;
    this.sums = sums;
  }

  public Excitations copy() {
    Excitations copy = new Excitations(processes, sums.clone());
    copy.expectedTotal = expectedTotal;
    copy.cachedSpan = cachedSpan;
    return copy;
  }

  /** A copy of one draw's cache. */
  public Excitation get(int draw) {
    Excitation one = new Excitation(processes.get(draw).kernel());
    for (int term = 0; term < one.sums.length; term++) {
      one.sums[term] = sums[term * processes.draws + draw];
    }
    return one;
  }

  public void set(int draw, Excitation one) {
    for (int term = 0; term < one.sums.length; term++) {
      sums[term * processes.draws + draw] = one.sums[term];
    }
    ratesKnown = false;
  }

  /**
   * Adds {@code count} events that happened {@code age} days ago, with each draw's productivity.
   */
  public void add(double[] productivities, double count, double age) {
    int draws = processes.draws;
    double[] left = age == 0 ? NONE : kept(age);
    for (int row = 0; row < sums.length; row += draws) {
      for (int draw = 0; draw < draws; draw++) {
        sums[row + draw] += count * productivities[draw] * (age == 0 ? 1 : left[row + draw]);
      }
    }
    ratesKnown = false;
  }

  /**
   * Lets {@code span} days pass, and returns the direct offspring expected in them, summed over the
   * draws.
   */
  public double advance(double span) {
    double[] left = kept(span);
    double expected = processes.loops.expectedOffspring(processes.yields, sums, left, scratch());
    processes.loops.blend(sums, left, 0, left);
    ratesKnown = false;
    return expected;
  }

  /** One draw's offspring a day, now. */
  public double rate(int draw) {
    if (!ratesKnown) {
      findRates();
    }
    return rates[draw];
  }

  /**
   * Adds to {@code counts} the direct offspring that each draw expects in the next {@code span}
   * days.
   */
  public void expected(double span, double[] counts) {
    double[] left = kept(span);
    for (int row = 0; row < sums.length; row += counts.length) {
      for (int draw = 0, at = row; draw < counts.length; draw++, at++) {
        counts[draw] += processes.yields[at] * sums[at] * (1 - left[at]);
      }
    }
  }

  /** Their sum over the draws, which is quick when the span is that of the last call. */
  public double expectedTotal(double span) {
    if (span != cachedSpan) {
      double[] left = kept(span);
      expectedTotal = new double[sums.length];
      Arrays.setAll(expectedTotal, at -> processes.yields[at] * (1 - left[at]));
      cachedSpan = span;
    }
    return processes.loops.dot(expectedTotal, sums, scratch());
  }

  /** The sum of {@link #rate} over the draws. */
  public double totalRate() {
    return processes.loops.dot(processes.weights, sums, scratch());
  }

  /** Adds to {@code into} each draw's offspring a day, {@code ahead} days from now. */
  public void addRates(double ahead, double[] into) {
    double[] left = kept(ahead);
    for (int row = 0; row < sums.length; row += into.length) {
      for (int draw = 0, at = row; draw < into.length; draw++, at++) {
        into[draw] += processes.weights[at] * sums[at] * left[at];
      }
    }
  }

  private void findRates() {
    int draws = processes.draws;
    double[] weights = processes.weights;
    double[] found = scratch();
    Arrays.fill(found, 0);
    for (int row = 0; row < sums.length; row += draws) {
      for (int draw = 0; draw < draws; draw++) {
        found[draw] += weights[row + draw] * sums[row + draw];
      }
    }
    ratesKnown = true;
  }

  /** The loops' work space is the array of rates, which is then out of date. */
  private double[] scratch() {
    if (rates.length == 0) {
      rates = new double[Math.max(Loops.BLOCK, processes.draws)];
    }
    ratesKnown = false;
    return rates;
  }

  /** The share of each sum that is left after a span. */
  private double[] kept(double span) {
    if (kept.length == 0) {
      kept = new double[sums.length];
    }
    processes.loops.exp(processes.rates, -span, kept, 0, sums.length);
    return kept;
  }
}
