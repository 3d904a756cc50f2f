package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.latent.parts.CollapsedLikelihood.Effect;
import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.marks.EventNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * How one category's background changes shape to make up for each source's excitation. Children
 * follow their source's daily and weekly cycle, so without that a pair could gain or lose only as
 * many as the shape happened to leave room for.
 */
final class CycleOffsets {
  /**
   * The offsets are found at this many decays, from the slowest up by equal ratios, and
   * interpolated.
   */
  private static final int DECAYS = 8;

  private static final double RATIO = 4;

  private final double slowest;

  /** By source and then decay, for a branching ratio of 1. */
  private final double[][][] offsets;

  /** Works them out at the present values, with every jump at its mean. */
  CycleOffsets(
      BranchingStructure structure,
      List<List<EventNode>> members,
      int target,
      List<PairUpdate.Indices> indices,
      BackgroundPart background,
      ParameterMoves moves) {
    slowest = 0.003 / structure.data.problem().context().spacing();
    CollapsedLikelihood collapsed = new CollapsedLikelihood(structure, target, background, moves);
    List<PairEffects> pairs = new ArrayList<>();
    for (List<EventNode> events : members) {
      PairUpdate.Indices at = indices.get(pairs.size());
      PairEffects effects = new PairEffects(structure, events, target, collapsed.times, false);
      effects.load(events.stream().mapToDouble(event -> 1).toArray(), 0);
      double decay = moves.values[at.decay()];
      collapsed.add(effects.under(decay, decay), moves.values[at.branching()]);
      pairs.add(effects);
    }
    Function<Effect, double[]> offset = background.offsets(collapsed, moves);
    offsets = new double[pairs.size()][DECAYS][];
    for (int source = 0; source < offsets.length; source++) {
      PairEffects effects = pairs.get(source);
      Arrays.setAll(
          offsets[source],
          i -> {
            double decay = slowest * Math.pow(RATIO, i);
            return offset.apply(effects.under(decay, decay));
          });
    }
  }

  double[] none() {
    return new double[offsets[0][0].length];
  }

  /** Adds the offset for a source's branching ratio at a decay. */
  void add(int source, double branching, double decay, double[] into) {
    double position =
        Math.max(0, Math.min(DECAYS - 1, Math.log(decay / slowest) / Math.log(RATIO)));
    int below = Math.min(DECAYS - 2, (int) position);
    double share = position - below;
    for (int i = 0; i < into.length; i++) {
      into[i] +=
          branching
              * ((1 - share) * offsets[source][below][i] + share * offsets[source][below + 1][i]);
    }
  }
}
