package io.hawkwatch.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The conditional-intensity sampler, with gaps imputed inside it (Tucker, Shand and Lewis 2019).
 *
 * <ol>
 *   <li>Start from the last posterior's mode or from the best of a few guesses, and find the mode.
 *   <li>Run four {@link Chain}s with the Laplace approximation as their proposal.
 *   <li>If they mix poorly, refit the proposal to their draws, discard those, and run again.
 *   <li>Extend the chains, with the proposal fixed, until ESS and R-hat are met or the effort is
 *       spent.
 * </ol>
 */
final class Sampler {
  private static final int CHAINS = 4;
  private static final int FIRST_LENGTH = 100;
  private static final int MOST_REFITS = 3;

  /**
   * Effective draws an iteration below which the proposal is refitted; the bar halves each time.
   */
  private static final double GOOD_EFFICIENCY = 0.3;

  private final Target target;
  private final Effort effort;
  private final UniformRandomProvider random;
  private final DoubleConsumer progress;
  private final List<Chain> chains = new ArrayList<>();
  private final List<List<Target.State>> draws = new ArrayList<>();

  /** The mode's coordinates, and each chain's states. */
  record Result(double[] mode, List<List<Target.State>> chains) {}

  Sampler(Target target, Effort effort, UniformRandomProvider random, DoubleConsumer progress) {
    this.target = target;
    this.effort = effort;
    this.random = random;
    this.progress = progress;
  }

  /** Samples; {@code warm} holds the values at an earlier fit's mode. */
  Result run(double @Nullable [] warm) {
    Ellipsoid laplace = Laplace.around(target::smooth, start(warm));
    target.chooseGrownGaps(laplace.centre());
    for (int chain = 0; chain < CHAINS; chain++) {
      chains.add(new Chain(target, laplace, random));
      draws.add(new ArrayList<>());
    }
    long limit = target.evaluations() + effort.evaluations();
    StudentMixture proposal = StudentMixture.around(laplace.leading(target.core()));
    warmUp(proposal);
    int more = FIRST_LENGTH;
    for (int refits = 0; ; ) {
      long before = target.evaluations();
      extend(proposal, more);
      Diagnostics worst = worst();
      int length = draws.get(0).size();
      long left = limit - target.evaluations();
      double affordable =
          (double) left * more / Math.max(target.evaluations() - before, (long) CHAINS * more);
      progress.accept(
          Math.min(
              1, Math.max(worst.ess() / effort.ess(), 1 - (double) left / effort.evaluations())));
      if ((worst.ess() >= effort.ess() && worst.rhat() < effort.rhat())
          || affordable < 10
          || (long) CHAINS * length > effort.evaluations()) {
        return new Result(laplace.centre(), draws);
      }
      double needed = length * (1.15 * effort.ess() / worst.ess() - 1);
      boolean poor = worst.ess() / (CHAINS * length) < GOOD_EFFICIENCY / (1 << refits);
      if (poor && refits < MOST_REFITS && needed > 2 * length && affordable > 4 * length) {
        List<double[]> points =
            draws.stream().flatMap(List::stream).map(Target.State::coordinates).toList();
        proposal = proposal.refit(points, ++refits + 2, random);
        draws.forEach(List::clear);
        warmUp(proposal);
        more = 3 * length / 2;
      } else {
        more = (int) Math.min(affordable, Math.max(length / 4.0, Math.min(needed, 2 * length)));
      }
    }
  }

  /** Tries each parameter's guesses in turn, keeping the best. */
  private double[] start(double @Nullable [] warm) {
    double[] best = new double[target.dimension()];
    Arrays.setAll(best, i -> target.guess(i, target.unknown(i).guesses().get(0)));
    double height = target.smooth(best);
    for (int i = target.core() - 1; i >= 0; i--) {
      for (double guess : target.unknown(i).guesses()) {
        double[] tried = best.clone();
        tried[i] = target.guess(i, guess);
        double reached = target.smooth(tried);
        if (reached > height) {
          best = tried;
          height = reached;
        }
      }
    }
    if (warm != null && target.smooth(target.coordinates(warm)) > height) {
      return target.coordinates(warm);
    } else if (!Double.isFinite(height)) {
      throw new ArithmeticException("no starting point has a finite posterior density");
    }
    return best;
  }

  private void warmUp(StudentMixture proposal) {
    int iterations = target.grownGaps().length > 0 ? 60 : 20;
    for (Chain chain : chains) {
      for (int i = 0; i < iterations; i++) {
        chain.step(proposal, true);
      }
    }
  }

  private void extend(StudentMixture proposal, int iterations) {
    for (int chain = 0; chain < CHAINS; chain++) {
      for (int i = 0; i < iterations; i++) {
        chains.get(chain).step(proposal, false);
        draws.get(chain).add(chains.get(chain).state());
      }
    }
  }

  private Diagnostics worst() {
    double ess = Double.POSITIVE_INFINITY;
    double rhat = 1;
    for (int i = 0; i < target.core(); i++) {
      int coordinate = i;
      Diagnostics found =
          Diagnostics.of(
              draws.stream()
                  .map(
                      chain ->
                          chain.stream()
                              .mapToDouble(state -> state.coordinates()[coordinate])
                              .toArray())
                  .toArray(double[][]::new));
      ess = Math.min(ess, found.ess());
      rhat = Math.max(rhat, found.rhat());
    }
    return new Diagnostics(ess, rhat);
  }
}
