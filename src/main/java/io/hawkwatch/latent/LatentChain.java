package io.hawkwatch.latent;

import io.hawkwatch.inference.Prior;
import io.hawkwatch.inference.Problem;
import io.hawkwatch.inference.Unknown;
import io.hawkwatch.marked.MarkedHawkes;
import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * One Markov chain over the parameters, the parents and the unobserved events. A sweep imputes
 * those events, and then, by sampler:
 *
 * <ul>
 *   <li>{@code gibbs} draws all parents, and the parameters given them;
 *   <li>{@code cluster} changes parents by Rasmussen's moves, and draws the parameters given them;
 *   <li>{@code intensity} moves the parameters with the parents summed out.
 * </ul>
 */
final class LatentChain {
  private static final int SETTLING_SWEEPS = 3;
  private static final int SWEEPS_A_SEARCH = 15;
  private static final int SEARCHES = 6;
  private static final double SCATTER = 0.3;

  final Composition composition;
  final Forest forest;
  final Moves moves;
  private final String sampler;

  /** Starts from the given values, or else from scattered guesses. */
  LatentChain(
      Observations data,
      Domain domain,
      double @Nullable [] start,
      Moves.Rule rule,
      UniformRandomProvider random) {
    Problem problem = data.problem();
    sampler = Objects.requireNonNull(problem.frame().structure()).sampler();
    composition = new Composition(problem.frame(), problem.priors(), problem.earlier());
    Layout layout = composition.layout;
    forest = new Forest(data, domain);
    moves = new Moves(layout, new double[layout.size()], rule, random);
    Arrays.setAll(
        moves.values,
        index -> layout.allowed(index, start != null ? start[index] : guess(layout.get(index))));
    if (composition.triggering instanceof MutualPart) {
      composition.triggering.search(forest, moves);
    }
    for (int sweep = 0; sweep < SETTLING_SWEEPS; sweep++) {
      MarkedHawkes process = process();
      Regrowth.run(process, forest, random);
      new ParentSweep(process, forest, moves).run();
    }
  }

  MarkedHawkes process() {
    return composition.process(moves.values);
  }

  /**
   * Runs sweeps whose draws are not kept. A cold chain begins with those of {@code gibbs}, which
   * find the posterior soonest.
   */
  void warmUp(int sweeps, boolean cold) {
    for (int sweep = 1; cold && sweep <= SEARCHES * SWEEPS_A_SEARCH; sweep++) {
      sweep("gibbs");
      if (sweep % SWEEPS_A_SEARCH == 0) {
        composition.triggering.search(forest, moves);
      }
    }
    for (int sweep = 0; sweep < sweeps; sweep++) {
      sweep();
    }
    moves.tuning = false;
  }

  void sweep() {
    sweep(sampler);
  }

  private void sweep(String method) {
    MarkedHawkes process = process();
    Regrowth.run(process, forest, moves.random);
    if (method.equals("intensity")) {
      composition.updateMarginally(forest, moves);
      return;
    } else if (method.equals("cluster")) {
      new ClusterMoves(process, forest, moves).run();
    } else {
      boolean moved = composition.triggering.beforeParents(forest, moves, composition.backgrounds);
      new ParentSweep(moved ? process() : process, forest, moves).run();
    }
    composition.update(forest, moves);
  }

  private double guess(Unknown unknown) {
    boolean positive =
        !unknown.name().isEmpty()
            && unknown.axis().low() >= 0
            && !(unknown.prior() instanceof Prior.Normal);
    return unknown.guesses().get(0) * (positive ? Math.exp(SCATTER * moves.gaussian()) : 1);
  }
}
