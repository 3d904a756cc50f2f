package io.hawkwatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnosticsTest {
  private static double[][] autoregressive(double correlation, double offsetOfLast) {
    Random random = new Random(1);
    double[][] chains = new double[4][10_000];
    for (int chain = 0; chain < 4; chain++) {
      double value = 0;
      for (int i = 0; i < chains[chain].length; i++) {
        value = correlation * value + random.nextGaussian();
        chains[chain][i] = value + (chain == 3 ? offsetOfLast : 0);
      }
    }
    return chains;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.9})
  void theEffectiveSizeOfAnAutoregressionFollowsItsCorrelation(double correlation) {
    Diagnostics found = Diagnostics.of(autoregressive(correlation, 0));
    assertThat(found.ess())
        .isCloseTo(40_000 * (1 - correlation) / (1 + correlation), withinPercentage(15));
    assertThat(found.rhat()).isLessThan(1.01);
  }

  @Test
  void aChainInAnotherPlaceRaisesRhat() {
    assertThat(Diagnostics.of(autoregressive(0.5, 2)).rhat()).isGreaterThan(1.2);
  }
}
