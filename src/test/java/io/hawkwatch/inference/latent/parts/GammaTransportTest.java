package io.hawkwatch.inference.latent.parts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hawkwatch.model.RandomDraws;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GammaTransportTest {
  private static final double MEAN = 7;

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1, 400})
  void theSameShapeGivesTheSameVariables(double shape) {
    UniformRandomProvider random = RandomDraws.generator(1, 0);
    double[] values = draws(shape, 50, random);
    double[] again = new GammaTransport(values, MEAN, shape, random).values(MEAN, shape);
    for (int i = 0; i < values.length; i++) {
      assertThat(again[i]).isCloseTo(values[i], withinPercentage(1e-6));
    }
  }

  /**
   * Weighted by the ratio of the densities, moved variables follow the other shape. The bounds are
   * over four standard errors.
   */
  @ParameterizedTest
  @CsvSource({"0.1, 0.3", "3, 0.5", "0.5, 4"})
  void movedVariablesHaveTheOtherDistribution(double from, double to) {
    UniformRandomProvider random = RandomDraws.generator(2, 0);
    double lowest = GammaDistribution.of(to, MEAN / to).inverseCumulativeProbability(0.2);
    int runs = 20_000;
    double weights = 0;
    double below = 0;
    for (int run = 0; run < runs; run++) {
      GammaTransport transport = new GammaTransport(draws(from, 10, random), MEAN, from, random);
      double weight = Math.exp(transport.logDensity(to) - transport.logDensity(from));
      weights += weight;
      below +=
          weight
              * Arrays.stream(transport.values(MEAN, to)).filter(value -> value < lowest).count()
              / 10;
    }
    assertThat(weights / runs).isCloseTo(1, within(0.01));
    assertThat(below / weights).isCloseTo(0.2, within(0.005));
  }

  private static double[] draws(double shape, int count, UniformRandomProvider random) {
    return GammaDistribution.of(shape, MEAN / shape).createSampler(random).samples(count).toArray();
  }
}
