package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.ModelContext;
import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.ParameterLayout;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.marks.Triggers;
import java.util.List;
import java.util.Map;

/** How a model's events cause events, with its updates given their parents. */
public interface TriggeringPart {
  Triggers triggers(double[] values);

  void update(BranchingStructure structure, ParameterMoves moves);

  /**
   * Makes any moves that need the parents summed out, before a sweep that draws them all; false if
   * it made none.
   */
  default boolean beforeParents(
      BranchingStructure structure, ParameterMoves moves, List<BackgroundPart> backgrounds) {
    return false;
  }

  /**
   * The log-likelihood of the magnitudes or durations, with any prior that ties parameters
   * together.
   */
  default double marksLogDensity(BranchingStructure structure, double[] values) {
    return 0;
  }

  /**
   * About what a sweep costs, where one of {@code exponential} costs 1. It sets how long chains
   * that disagree run on.
   */
  default double sweepCost() {
    return 1;
  }

  /** Adds the published parameters that follow from the others. */
  default void derive(double[] values, Map<String, Double> report) {}

  /** Fits proposals to the present values, so earlier draws must not be kept. */
  default void adapt(
      BranchingStructure structure, ParameterMoves moves, List<BackgroundPart> backgrounds) {}

  /** Moves a cold chain towards the posterior, in ways that need not leave it invariant. */
  default void search(BranchingStructure structure, ParameterMoves moves) {}

  /** Makes the part for one window, and adds its parameters to the layout. */
  interface Factory {
    TriggeringPart create(ParameterLayout layout, ModelContext context, Map<String, String> priors);
  }
}
