package io.hawkwatch.inference.latent;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.batch.Fits;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.fit.FitInput;
import io.hawkwatch.inference.Diagnostics;
import io.hawkwatch.inference.Observations;
import io.hawkwatch.inference.SamplerOutput;
import io.hawkwatch.inference.SamplingBudget;
import io.hawkwatch.inference.latent.state.ExplainedTime;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.RandomDraws;
import io.hawkwatch.presets.ModelSettings;
import io.hawkwatch.testing.Samplers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Each test has events on which one of the moves matters, and asks a fixed number of sweeps for an
 * effective sample size that the chain misses without it.
 */
class MixingTest {
  private static final int WARM_UP = 60;

  private final Random random = new Random(1);

  private static ModelSettings model(String name) {
    return ModelSettings.DEFAULTS.withModel(name).withBackground("constant");
  }

  private static Observations observations(List<Event> events, ModelSettings model) {
    List<Event> sorted = events.stream().sorted(Comparator.comparing(Event::time)).toList();
    double end = Days.of(sorted.get(sorted.size() - 1).time());
    return FitInput.of(Fits.request(sorted, List.of(), 0, end, model)).observations();
  }

  private static LatentChain chain(Observations data, double[] start, int seed) {
    return new LatentChain(
        data,
        Samplers.preset(data.problem().context()).latent(),
        new ExplainedTime(data.problem().context().span(), List.of(), 1),
        start,
        ParameterMoves.HASTINGS,
        RandomDraws.generator(seed, 0));
  }

  private static double value(LatentChain chain, String name) {
    return chain.model.report(chain.moves.values).get(name);
  }

  /** Of two cold chains with this many sweeps each. */
  private static double ess(List<Event> events, ModelSettings model, String name, int sweeps) {
    Observations data = observations(events, model);
    double[][] draws = new double[2][sweeps];
    for (int seed = 0; seed < draws.length; seed++) {
      LatentChain chain = chain(data, null, seed);
      chain.warmUp(WARM_UP, true);
      for (int sweep = 0; sweep < sweeps; sweep++) {
        chain.sweep();
        draws[seed][sweep] = value(chain, name);
      }
    }

    return Diagnostics.of(draws).ess();
  }

  private static Event at(double time) {
    return Event.at(Days.toInstant(time));
  }

  @Test
  void eventsAtTheEdgeOfADenseClusterDoNotHoldSigmaInPlace() {
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      double cluster = 200 * (i % 2);
      double spread = i < 60 ? 1000 : i < 110 ? 5 : 1;
      events.add(
          at(cluster + 5 * random.nextDouble())
              .withPlanar(
                  cluster + spread * random.nextGaussian(), spread * random.nextGaussian()));
    }
    assertThat(ess(events, model("gaussian"), "sigma", 400)).isGreaterThan(25);
  }

  @Test
  void theParentsMagnitudesDoNotHoldAlphaInPlace() {
    List<Event> events =
        Fits.simulated(model("decreasing"), Map.of("alpha", 1.5, "branching", 0.8, "mu", 20.0), 6);
    assertThat(ess(events, model("decreasing").withMinMagnitude(3.0), "alpha", 200))
        .isGreaterThan(35);
  }

  @Test
  void aBranchingRatioAtItsBoundDoesNotHoldTheTailInPlace() {
    List<Event> events =
        Fits.simulated(model("power-law"), Map.of("p", 1.2, "branching", 0.9, "c", 0.001), 300);
    ModelSettings bounded =
        model("power-law").withSampler("gibbs").withPriors(Map.of("branching", "uniform(0,0.15)"));
    assertThat(ess(events, bounded, "p", 400)).isGreaterThan(12);
  }

  @Test
  void theComponentsOfAnErlangMixtureDoNotHoldThetaInPlace() {
    List<Event> events = Fits.simulated(model("erlang"), Map.of(), 40);
    assertThat(ess(events, model("erlang"), "theta", 800)).isGreaterThan(25);
  }

  @Test
  void aFewLargeJumpsAndTheirChildrenDoNotHoldTheShapeInPlace() {
    List<Event> events =
        Fits.simulated(
                model("multivariate"), Map.of("categories", 1.0, "shape", 0.05, "decay", 0.3), 300)
            .stream()
            .map(event -> event.withJumps(Map.of()))
            .toList();
    assertThat(ess(events, model("multivariate"), "shape.1.1", 500)).isGreaterThan(25);
  }

  /** Either category can explain the busy spells, but only the second its own double dispatches. */
  @Test
  void aPairLeavesASlowDecayThatAnotherSourceCanTakeOver() {
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 700; i++) {
      int spell = random.nextInt(40);
      double time =
          spell % 3 == 0 ? 4 * random.nextDouble() : 0.8 * (spell % 5) + 0.2 * random.nextDouble();
      String category = i < 300 ? "a" : "b";
      events.add(at(time).withCategory(category));
    }
    LatentChain before = chain(observations(events, model("multivariate")), null, 1);
    before.warmUp(0, true);
    double[] start = before.moves.values;
    start[before.model.layout.published().get("decay.b.b")] = 10;
    start[before.model.layout.published().get("branching.b.b")] = 0.7;
    for (int i = 675; i < 700; i++) {
      events.add(at(Days.of(events.get(i).time()) + 2e-6 * random.nextDouble()).withCategory("b"));
    }
    Observations doubled = observations(events, model("multivariate"));
    for (int seed = 0; seed < 4; seed++) {
      LatentChain chain = chain(doubled, start, seed);
      chain.warmUp(2 * WARM_UP, false);
      assertThat(value(chain, "decay.b.b")).isGreaterThan(1e4);
    }
  }

  @Test
  void chainsThatDisagreeRunPastTheUsualLimit() {
    SamplerOutput fit =
        Samplers.sample(
            observations(
                Fits.simulated(model("erlang"), Map.of("theta", 0.5), 40), model("erlang")),
            null,
            new SamplingBudget(40, 1.05, 0, 32),
            RandomDraws.generator(1, 0),
            share -> {});
    // Chains that agree get 24 sweeps between them for each effective draw that is wanted.
    assertThat(fit.chains()[0][0].length).isGreaterThan(40 * 24 / 2);
  }
}
