package io.hawkwatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hawkwatch.event.Interval;
import io.hawkwatch.event.Window;
import io.hawkwatch.monitor.Problems;
import io.hawkwatch.simulation.Draws;
import io.hawkwatch.testing.Simulated;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SamplerTest {
  private static final Interval GAP = new Interval(40, 40.2);

  private static Problem quakes(int events) {
    return Problems.after(Simulated.quakes(1, 1000, 3).subList(0, events));
  }

  /** A daily cycle with a short gap, so that the chains make every kind of move. */
  private static Problem calls(List<Interval> gaps) {
    double[] times =
        Arrays.stream(
                Simulated.hawkes(
                    time -> 20 + 12 * Math.sin(2 * Math.PI * time), 32, 0.4, 60, 50, 2))
            .filter(time -> time < GAP.from() || time > GAP.to())
            .toArray();
    Interval span = new Interval(0, 50);
    return new Problem(
        new Frame(
            "exponential", span, span.length() / times.length, span.length(), null, ZoneOffset.UTC),
        Window.of(span, times, new double[times.length], gaps),
        0,
        0,
        HourlyCounts.NONE,
        Map.of());
  }

  private static Fit fit(Problem problem, Posterior previous, Effort effort) {
    return Fit.of(problem, previous, effort, Draws.generator(1, 0), share -> {});
  }

  @Test
  void theDrawsDoNotDependOnTheRunner() {
    Runner backwards =
        (count, task) -> IntStream.range(0, count).forEach(i -> task.accept(count - 1 - i));
    Runner threads = (count, task) -> IntStream.range(0, count).parallel().forEach(task);
    for (Problem problem : List.of(quakes(200), calls(List.of(GAP)))) {
      Fit serial = fit(problem, null, Effort.REFIT);
      for (Runner runner : List.of(backwards, threads)) {
        Fit other = fit(problem, null, Effort.REFIT.on(runner));
        assertThat(other.chains()).isDeepEqualTo(serial.chains());
        assertThat(other.missing()).isDeepEqualTo(serial.missing());
      }
    }
  }

  @Test
  void aWarmStartSavesEvaluations() {
    Problem problem = calls(List.of());
    Posterior earlier = fit(problem, null, Effort.REFIT).posterior();
    assertThat(evaluations(problem, earlier)).isLessThan(evaluations(problem, null) / 2);
  }

  @Test
  void aPosteriorOfAnotherShapeOrWithNoWarmStartStillServesAsAStart() {
    Problem seasonal = calls(List.of());
    Problem constant =
        new Problem(
            new Frame(
                "exponential", seasonal.frame().span(), seasonal.frame().spacing(), 50, null, null),
            seasonal.window(),
            0,
            0,
            HourlyCounts.NONE,
            Map.of());
    Posterior other = fit(constant, null, Effort.REFIT).posterior();
    assertThat(fit(seasonal, other, Effort.REFIT).converged()).isTrue();
    Posterior bare = new Posterior(other.frame(), other.mode(), other.draws(), other.gaps());
    assertThat(fit(constant, bare, Effort.REFIT).converged()).isTrue();
  }

  @Test
  void chainsPassTheirCapOnlyUntilTheyAreUsable() {
    Problem problem = quakes(200);
    assertThat(fit(problem, null, new Effort(100_000, 1.001, 3000, 32)).chains()[0][0].length)
        .isLessThan(3000 / 4);

    // This cap is spent before the chains start, and their first 50 draws are not enough.
    Fit capped =
        fit(
            Problems.after(Simulated.quakes(1, 1000, 3).subList(0, 40)),
            null,
            new Effort(100, 1.05, 500, 32));
    assertThat(capped.converged()).isTrue();
    assertThat(capped.chains()[0][0].length).isBetween(51, 500);
  }

  @Test
  void aWarmEtasFitAgreesWithAPlainRandomWalk() {
    assertAgreesWithARandomWalk(
        quakes(120), fit(quakes(100), null, Effort.REFIT).posterior(), 150_000);
  }

  @Test
  @Tag("study")
  void aSeasonalFitAgreesWithAPlainRandomWalk() {
    assertAgreesWithARandomWalk(calls(List.of()), null, 1_000_000);
  }

  private static long evaluations(Problem problem, Posterior previous) {
    Sampler sampler =
        new Sampler(target(problem), Effort.REFIT, Draws.generator(1, 0), share -> {});
    sampler.run(previous);
    return sampler.evaluations();
  }

  private static Target target(Problem problem) {
    return new Target(problem, new Model(problem.frame(), problem.priors()));
  }

  /**
   * The walk has a symmetric step and none of the sampler's moves. It must put the right share of
   * its draws below each of the sampler's quantiles, to four standard errors.
   */
  private static void assertAgreesWithARandomWalk(Problem problem, Posterior previous, int steps) {
    Target target = target(problem);
    Sampler.Result result =
        new Sampler(target, new Effort(3000, 1.01, 150_000, 32), Draws.generator(1, 0), share -> {})
            .run(previous);
    double[][] factor = result.start().covarianceFactor();
    Random random = new Random(1);
    double[] point = result.mode();
    double height = target.smooth(point);
    double[][] walk = new double[steps / 10][];
    for (int step = 0; step < steps; step++) {
      double[] tried =
          new Ellipsoid(point, factor)
              .point(
                  DoubleStream.generate(() -> random.nextGaussian() * 2 / Math.sqrt(factor.length))
                      .limit(factor.length)
                      .toArray());
      double reached = target.smooth(tried);
      if (Math.log(random.nextDouble()) < reached - height) {
        point = tried;
        height = reached;
      }
      walk[step / 10] = point;
    }
    for (int i = 0; i < target.dimension(); i++) {
      int coordinate = i;
      double[] drawn =
          result.chains().stream()
              .flatMap(List::stream)
              .mapToDouble(state -> state.coordinates()[coordinate])
              .toArray();
      double[] walked = Arrays.stream(walk).mapToDouble(row -> row[coordinate]).toArray();
      double error =
          Math.sqrt(
              1 / Diagnostics.of(new double[][] {drawn}).ess()
                  + 1 / Diagnostics.of(new double[][] {walked}).ess());
      assertThat(error).isLessThan(0.06);
      Arrays.sort(drawn);
      for (double share : new double[] {0.05, 0.5, 0.95}) {
        double quantile = drawn[(int) (share * drawn.length)];
        assertThat(
                (double) Arrays.stream(walked).filter(value -> value < quantile).count()
                    / walked.length)
            .as("coordinate " + i)
            .isCloseTo(share, within(4 * error * Math.sqrt(share * (1 - share))));
      }
    }
  }
}
