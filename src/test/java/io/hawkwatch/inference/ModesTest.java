package io.hawkwatch.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.event.Event;
import io.hawkwatch.event.Interval;
import io.hawkwatch.event.Window;
import io.hawkwatch.monitor.Problems;
import io.hawkwatch.simulation.Draws;
import io.hawkwatch.testing.Catalogues;
import io.hawkwatch.testing.Simulated;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ModesTest {
  /**
   * Calls that follow each other within minutes, of which one in 15 is logged again within a
   * second.
   */
  private static Problem calls(double branching, double step) {
    Random random = new Random(1);
    double[] times =
        Arrays.stream(Simulated.hawkes(250, branching, 1500, 10, 1))
            .flatMap(
                time ->
                    random.nextInt(15) == 0
                        ? DoubleStream.of(time, time + random.nextExponential() / 250_000)
                        : DoubleStream.of(time))
            .sorted()
            .toArray();
    Interval span = new Interval(0, 10.01);
    return new Problem(
        new Frame("exponential", span, span.length() / times.length, span.length(), null, null),
        Window.of(span, times, new double[times.length], List.of()),
        0,
        0,
        HourlyCounts.NONE,
        Map.of(),
        step);
  }

  private static DoubleSummaryStatistics decays(Problem problem, Posterior previous) {
    return Arrays.stream(fit(problem, previous).draws())
        .mapToDouble(draw -> draw[2])
        .summaryStatistics();
  }

  private static Posterior fit(Problem problem, Posterior previous) {
    return Fit.of(problem, previous, Effort.REFIT, Draws.generator(1, 0), share -> {}).posterior();
  }

  @Test
  void aModeThatOnlyDescribesTiesGivesWayToASlowerOne() {
    Posterior onTies = fit(calls(0.3, 0), null);
    assertThat(onTies.mode()[2]).isGreaterThan(100_000);
    Problem rounded = calls(0.3, 1 / 86_400.0);
    for (Posterior previous : Arrays.asList(null, onTies, fit(rounded, null))) {
      assertThat(decays(rounded, previous).getMax()).isBetween(1000.0, 8640.0);
    }
  }

  /**
   * The valley between its modes is near 4,000 a day and only two nats deep, so chains would cross
   * it.
   */
  @Test
  void montgomerysChainsStayOnTheSlowerMode() {
    Problem problem =
        Problems.after(
            Catalogues.read("incidents/montgomery-911-spring.csv").stream()
                .sorted(Comparator.comparing(Event::time))
                .toList());
    for (int seed = 0; seed < 6; seed++) {
      Fit fit = Fit.of(problem, null, Effort.REFIT, Draws.generator(seed, 0), share -> {});
      assertThat(Arrays.asList(fit.posterior().draws())).allMatch(draw -> draw[2] < 6000);
    }
  }

  @Test
  void tiesAreStillFittedWhereNothingSlowerExcites() {
    assertThat(decays(calls(0, 1 / 86_400.0), null).getMin()).isGreaterThan(100_000);
  }

  @Test
  void aSearchFromTheLowerOfTwoModesEndsAtTheHigher() {
    Problem problem = calls(0.3, 0);
    Target target = new Target(problem, new Model(problem.frame(), Map.of()));
    Ellipsoid lower =
        Laplace.around(target::smooth, target.coordinates(new double[] {250, 0.3, 1500}), null);
    Ellipsoid higher =
        Laplace.around(target::smooth, target.coordinates(new double[] {350, 0.07, 250_000}), null);
    assertThat(target.values(lower.centre())[2]).isLessThan(20_000);
    assertThat(target.smooth(higher.centre())).isGreaterThan(target.smooth(lower.centre()) + 10);

    for (Ellipsoid found :
        List.of(
            new Modes(target).highest(null, null),
            new Modes(target).highest(target.values(lower.centre()), lower.factor()))) {
      assertThat(higher.squaredDistance(found.centre())).isLessThan(1);
    }
  }
}
