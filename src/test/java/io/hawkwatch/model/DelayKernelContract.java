package io.hawkwatch.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * What every kernel must do: its density, integral, cache and sampler describe the same function.
 */
abstract class DelayKernelContract {
  /** Kernels whose interesting delays lie between 1e-4 and 100 days. */
  abstract List<DelayKernel> kernels();

  /** Simpson's rule in the logarithm of the delay. */
  static double quadrature(DoubleUnaryOperator density, double span) {
    int steps = 4000;
    double width = 40.0 / steps;
    double sum = 0;
    for (int i = 0; i <= steps; i++) {
      double delay = span * Math.exp(-i * width);
      sum += (i == 0 || i == steps ? 1 : 2 + 2 * (i % 2)) * delay * density.applyAsDouble(delay);
    }
    return sum * width / 3;
  }

  @Test
  void theIntegralMatchesQuadratureOfTheDensity() {
    for (DelayKernel kernel : kernels()) {
      for (double span : new double[] {1e-4, 0.1, 100}) {
        assertThat(kernel.integral(span))
            .isCloseTo(quadrature(kernel::density, span), withinPercentage(1e-3));
      }
    }
  }

  @Test
  void theCacheHoldsTheSumOfEarlierEvents() {
    for (DelayKernel kernel : kernels()) {
      Excitation excitation = new Excitation(kernel);
      excitation.add(2);
      double expected = excitation.advance(0.5);
      excitation.add(3, 0.1);
      assertThat(expected).isCloseTo(2 * quadrature(kernel::density, 0.5), withinPercentage(1e-3));
      assertThat(excitation.rate())
          .isCloseTo(2 * kernel.density(0.5) + 3 * kernel.density(0.1), withinPercentage(1e-2));
      assertThat(excitation.expected(1))
          .isCloseTo(
              quadrature(t -> 2 * kernel.density(0.5 + t) + 3 * kernel.density(0.1 + t), 1),
              withinPercentage(1e-2));
    }
  }

  /** An even grid of uniform numbers stands in for random ones, so this cannot fail by chance. */
  @Test
  void thinnedDelaysFollowTheDensity() {
    int points = 100_000;
    for (DelayKernel kernel : kernels()) {
      double[] delays =
          IntStream.range(0, points)
              .mapToDouble(i -> kernel.delay(50, (i + 0.5) / points, i * 0.6180339887 % 1))
              .toArray();
      for (double cut : new double[] {0.01, 1, 5, 50}) {
        double mass =
            kernel.envelope(50)
                * Arrays.stream(delays).filter(delay -> delay <= cut).count()
                / points;
        assertThat(mass)
            .isCloseTo(quadrature(kernel::density, cut), within(1e-3 * kernel.integral(50)));
      }
    }
  }
}
