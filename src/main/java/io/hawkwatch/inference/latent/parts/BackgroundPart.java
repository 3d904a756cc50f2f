package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.latent.parts.CollapsedLikelihood.Effect;
import io.hawkwatch.inference.latent.state.ExplainedTime;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.background.Background;
import io.hawkwatch.model.background.ConstantBackground;
import java.util.function.Function;

/** One category's background, with its updates given the immigrants. */
public interface BackgroundPart {
  Background background(double[] values);

  void update(double[] immigrantTimes, ExplainedTime domain, ParameterMoves moves);

  /** Makes any moves of its shape with the parents summed out. */
  default void updateCollapsed(CollapsedLikelihood collapsed, ParameterMoves moves) {}

  /** For an effect, the change in the shape's coefficients that best makes up for it. */
  default Function<Effect, double[]> offsets(CollapsedLikelihood collapsed, ParameterMoves moves) {
    return effect -> new double[0];
  }

  /** {@link CollapsedLikelihood#tryShift}, together with such a change. */
  default boolean tryShift(
      CollapsedLikelihood collapsed,
      Effect effect,
      double[] offset,
      double prior,
      double proposal,
      ParameterMoves moves) {
    return collapsed.tryShift(effect, 1, prior, proposal);
  }

  /** A constant rate, whose update is conjugate. */
  record Constant(int mu) implements BackgroundPart {
    @Override
    public Background background(double[] values) {
      return new ConstantBackground(values[mu]);
    }

    @Override
    public void update(double[] immigrantTimes, ExplainedTime domain, ParameterMoves moves) {
      moves.gamma(mu, immigrantTimes.length, domain.integral(new ConstantBackground(1)));
    }
  }
}
