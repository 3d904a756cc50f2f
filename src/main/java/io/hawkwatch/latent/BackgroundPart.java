package io.hawkwatch.latent;

import io.hawkwatch.model.Background;
import io.hawkwatch.model.ConstantBackground;

/** One category's background, with its updates given the immigrants. */
interface BackgroundPart {
  Background background(double[] values);

  void update(double[] immigrantTimes, Domain domain, Moves moves);

  /** Makes any moves of its shape with the parents summed out. */
  default void trade(Trading trading, Moves moves) {}

  /** A constant rate, whose update is conjugate. */
  record Constant(int mu) implements BackgroundPart {
    @Override
    public Background background(double[] values) {
      return new ConstantBackground(values[mu]);
    }

    @Override
    public void update(double[] immigrantTimes, Domain domain, Moves moves) {
      moves.gamma(mu, immigrantTimes.length, domain.integral(new ConstantBackground(1)));
    }
  }
}
