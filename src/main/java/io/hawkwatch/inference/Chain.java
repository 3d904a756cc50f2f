package io.hawkwatch.inference;

import io.hawkwatch.simulation.Draws;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One Markov chain. An iteration makes these Metropolis-Hastings moves:
 *
 * <ol>
 *   <li>The named parameters, by an independence proposal and sometimes by a random walk. A
 *       seasonal background's coefficients follow along the Laplace approximation's regression on
 *       them.
 *   <li>Those coefficients alone, by a Crank-Nicolson step about the approximation.
 *   <li>The gaps' seeds: a redraw of part of one gap or of all, then an adjustment of one root.
 * </ol>
 */
final class Chain {
  private static final double WANTED_ACCEPTANCE = 0.35;
  private static final double LEARNING_RATE = 0.15;

  private final Target target;
  private final Ellipsoid laplace;
  private final int core;
  private final int[] gaps;
  private final UniformRandomProvider random;
  private final DoubleSupplier gaussian;

  /** The share of each gap that a redraw replaces; the last is for a redraw of all gaps at once. */
  private final double[] redrawShares;

  private double crankNicolson = 1;
  private double jumpAcceptance = 0.6;
  private double redrawAcceptance = 0.6;
  private Target.State state;

  Chain(Target target, Ellipsoid laplace, UniformRandomProvider random) {
    this.target = target;
    this.laplace = laplace;
    this.random = random;
    core = target.core();
    gaps = target.grownGaps();
    gaussian = ZigguratSampler.NormalizedGaussian.of(random)::sample;
    redrawShares = new double[gaps.length + 1];
    Arrays.fill(redrawShares, 1);
    state = start(1.5);
    for (int tries = 1; tries < 60 && !Double.isFinite(state.logDensity()); tries++) {
      state = start(1.5 * Math.pow(0.8, tries));
    }
    if (!Double.isFinite(state.logDensity())) {
      throw new ArithmeticException("no starting point has a finite posterior density");
    }
  }

  Target.State state() {
    return state;
  }

  /**
   * Makes one iteration. While {@code tuning} the step sizes adapt, so its draws must not be kept.
   */
  void step(StudentMixture proposal, boolean tuning) {
    double[] jump = proposal.sample(random, gaussian);
    boolean jumped =
        tryParameters(
            withCore(jump), proposal.logDensity(state.coordinates()) - proposal.logDensity(jump));
    if (tuning) {
      jumpAcceptance += LEARNING_RATE / 3 * ((jumped ? 1 : 0) - jumpAcceptance);
    }
    if (random.nextDouble() < Math.max(proposal.refitted() ? 0.5 : 0.05, 1 - 2 * jumpAcceptance)) {
      walk(proposal.component(random));
    }
    if (core < target.dimension()) {
      boolean moved = moveCoefficients();
      crankNicolson = tuning ? tuned(crankNicolson, moved) : crankNicolson;
    }
    // Seeds that are nearly always replaced hardly matter to the parameters, and can move less
    // often.
    if (gaps.length > 0
        && (tuning || random.nextDouble() < Math.max(0.25, 3 * (1 - redrawAcceptance)))) {
      moveGaps(tuning);
    }
  }

  /**
   * Chains start further apart than the posterior is wide, so that R-hat can tell if they fail to
   * mix.
   */
  private Target.State start(double spread) {
    double[] standard = new double[target.dimension()];
    Arrays.setAll(standard, i -> Math.min(spread, i < core ? spread : 1) * gaussian.getAsDouble());
    GapSeeds[] seeds = new GapSeeds[target.gaps()];
    Arrays.setAll(seeds, gap -> new GapSeeds(random.nextLong()));
    return target.state(laplace.point(standard), seeds);
  }

  private void walk(Ellipsoid shape) {
    double size = 2.4 / Math.sqrt(core) * Math.pow(0.2, random.nextDouble());
    double[] standard = shape.standard(state.coordinates());
    Arrays.setAll(standard, i -> standard[i] + size * gaussian.getAsDouble());
    tryParameters(withCore(shape.point(standard)), 0);
  }

  private double[] withCore(double[] named) {
    if (core == target.dimension()) {
      return named;
    }
    double[] standard = laplace.standard(state.coordinates());
    System.arraycopy(laplace.leading(core).standard(named), 0, standard, 0, core);
    return laplace.point(standard);
  }

  private boolean moveCoefficients() {
    double[] standard = laplace.standard(state.coordinates());
    double kept = Math.sqrt(1 - crankNicolson * crankNicolson);
    double logRatio = 0;
    for (int i = core; i < standard.length; i++) {
      double next = kept * standard[i] + crankNicolson * gaussian.getAsDouble();
      logRatio += (next * next - standard[i] * standard[i]) / 2;
      standard[i] = next;
    }
    return tryParameters(laplace.point(standard), logRatio);
  }

  private void moveGaps(boolean tuning) {
    int chosen =
        gaps.length > 1 && random.nextBoolean() ? random.nextInt(gaps.length) : gaps.length;
    GapSeeds[] seeds = state.seeds().clone();
    for (int i = 0; i < gaps.length; i++) {
      if (chosen == i || chosen == gaps.length) {
        seeds[gaps[i]] = seeds[gaps[i]].redraw(redrawShares[chosen], random);
      }
    }
    boolean redrawn = tryState(target.state(state.coordinates(), seeds), 0);
    if (tuning) {
      redrawShares[chosen] = tuned(redrawShares[chosen], redrawn);
      redrawAcceptance += LEARNING_RATE / 3 * ((redrawn ? 1 : 0) - redrawAcceptance);
    }
    // Local moves are needed only where the events after a gap hold whole-gap proposals back.
    int adjustments = redrawShares[gaps.length] < 0.9 ? 3 : random.nextInt(8) / 7;
    int gap = gaps[random.nextInt(gaps.length)];
    double focus = random.nextDouble();
    for (int i = 0; i < adjustments; i++) {
      GapSeeds.Move move = state.seeds()[gap].adjust(state.roots()[gap], focus, random);
      GapSeeds[] adjusted = state.seeds().clone();
      adjusted[gap] = move.seeds();
      tryState(target.state(state.coordinates(), adjusted), move.logRatio());
    }
  }

  private boolean tryParameters(double[] coordinates, double logRatio) {
    return tryState(target.state(coordinates, state.seeds()), logRatio);
  }

  private boolean tryState(Target.State proposed, double logRatio) {
    boolean accepted =
        Math.log(Draws.open(random)) < proposed.logDensity() - state.logDensity() + logRatio;
    if (accepted) {
      state = proposed;
    }
    return accepted;
  }

  private static double tuned(double size, boolean accepted) {
    return Math.max(
        0.02,
        Math.min(1, size * Math.exp(LEARNING_RATE * ((accepted ? 1 : 0) - WANTED_ACCEPTANCE))));
  }
}
