package io.hawkwatch.inference.latent;

import io.hawkwatch.inference.InferenceProblem;
import io.hawkwatch.inference.Observations;
import io.hawkwatch.inference.latent.parts.MutualPart;
import io.hawkwatch.inference.latent.parts.TriggeringPart;
import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.ExplainedTime;
import io.hawkwatch.inference.latent.state.ParameterLayout;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.inference.prior.Parameter;
import io.hawkwatch.inference.prior.Prior;
import io.hawkwatch.model.marks.MarkedHawkes;
import java.util.Arrays;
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
  private static final int INITIAL_SWEEPS = 3;
  private static final int SWEEPS_A_SEARCH = 15;
  private static final int SEARCHES = 6;
  private static final double JITTER_SD = 0.3;

  /**
   * With {@link NearbyParents} and no gap, one sweep in this many imputes and tries all parents.
   */
  private static final int SWEEPS_A_FULL_ONE = 4;

  /** A warm-up lists the nearby parents afresh once fewer of their proposals are accepted. */
  private static final double LEAST_ACCEPTANCE = 0.85;

  final LatentModel model;
  final BranchingStructure structure;
  final ParameterMoves moves;
  private @Nullable NearbyParents nearby;
  private double nearbyAcceptance;
  private int sweepsMade;

  /** Starts from the given values, or else from jittered guesses. */
  LatentChain(
      Observations data,
      TriggeringPart.Factory factory,
      ExplainedTime domain,
      double @Nullable [] start,
      ParameterMoves.Rule rule,
      UniformRandomProvider random) {
    InferenceProblem problem = data.problem();

    model = new LatentModel(problem.context(), factory, problem.priors(), problem.earlier());
    ParameterLayout layout = model.layout;
    structure = new BranchingStructure(data, domain);
    moves = new ParameterMoves(layout, new double[layout.size()], rule, random);
    Arrays.setAll(
        moves.values,
        index -> layout.clamp(index, start != null ? start[index] : guess(layout.get(index))));
    if (model.triggering instanceof MutualPart) {
      model.triggering.search(structure, moves);
    }
    if (start != null) {
      adapt();
    }
    for (int sweep = 0; sweep < INITIAL_SWEEPS; sweep++) {
      MarkedHawkes process = process();
      MissingEventStep.run(process, structure, random);
      drawParents(process, true);
    }
  }

  /** Fits the proposals to the present values, so earlier draws must not be kept. */
  void adapt() {
    model.triggering.adapt(structure, moves, model.backgrounds);
    MarkedHawkes process = process();
    if (process.spread() != null
        && structure.spec.sampler().equals("gibbs")
        && nearbyAcceptance < LEAST_ACCEPTANCE) {
      nearby = new NearbyParents(process, structure);
    }
  }

  /**
   * {@link TriggeringPart#sweepCost}, which doubles if every sweep must try all parents besides the
   * nearby ones.
   */
  double sweepCost() {
    return model.triggering.sweepCost()
        * (nearby != null && !structure.domain.missing.isEmpty() ? 2 : 1);
  }

  MarkedHawkes process() {
    return model.process(moves.values);
  }

  /**
   * Runs sweeps whose draws are not kept. A cold chain begins with those of {@code gibbs}, which
   * find the posterior soonest.
   */
  void warmUp(int sweeps, boolean cold) {
    for (int sweep = 1; cold && sweep <= SEARCHES * SWEEPS_A_SEARCH; sweep++) {
      sweep("gibbs");
      if (sweep % SWEEPS_A_SEARCH == 0) {
        model.triggering.search(structure, moves);
        adapt();
      }
    }
    for (int sweep = 1; sweep <= sweeps; sweep++) {
      sweep();
      if (sweep % (2 * SWEEPS_A_SEARCH) == 0) {
        adapt();
      }
    }
    moves.tuning = false;
  }

  void sweep() {
    sweep(structure.spec.sampler());
  }

  private void sweep(String method) {
    MarkedHawkes process = process();
    boolean full =
        nearby == null
            || !structure.domain.missing.isEmpty()
            || sweepsMade++ % SWEEPS_A_FULL_ONE == 0;
    if (full) {
      MissingEventStep.run(process, structure, moves.random);
    }
    if (method.equals("intensity")) {
      model.updateMarginally(structure, moves);
      return;
    } else if (method.equals("cluster")) {
      new ClusterMoves(process, structure, moves).run();
    } else {
      boolean moved = model.triggering.beforeParents(structure, moves, model.backgrounds);
      drawParents(moved ? process() : process, full);
    }
    model.update(structure, moves);
  }

  private void drawParents(MarkedHawkes process, boolean full) {
    if (full) {
      new ParentSweep(process, structure, moves).run();
    }
    if (nearby != null) {
      nearbyAcceptance = nearby.redraw(process, moves);
    }
  }

  private double guess(Parameter parameter) {
    boolean positive =
        !parameter.name().isEmpty()
            && parameter.transform().low() >= 0
            && !(parameter.prior() instanceof Prior.Normal);
    return parameter.guesses().get(0) * (positive ? Math.exp(JITTER_SD * moves.gaussian()) : 1);
  }
}
