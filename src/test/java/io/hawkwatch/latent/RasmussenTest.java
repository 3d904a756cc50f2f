package io.hawkwatch.latent;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.event.Extent;
import io.hawkwatch.event.Interval;
import io.hawkwatch.event.Window;
import io.hawkwatch.inference.Effort;
import io.hawkwatch.inference.Fit;
import io.hawkwatch.inference.Frame;
import io.hawkwatch.inference.HourlyCounts;
import io.hawkwatch.inference.Plane;
import io.hawkwatch.inference.Problem;
import io.hawkwatch.inference.Structure;
import io.hawkwatch.marked.Breeder;
import io.hawkwatch.marked.ExponentialDelays;
import io.hawkwatch.marked.Geography;
import io.hawkwatch.marked.LomaxDelays;
import io.hawkwatch.marked.MarkedHawkes;
import io.hawkwatch.marked.Node;
import io.hawkwatch.marked.Occurrence;
import io.hawkwatch.marked.Triggers;
import io.hawkwatch.model.ConstantBackground;
import io.hawkwatch.model.GutenbergRichter;
import io.hawkwatch.model.MagnitudeScale;
import io.hawkwatch.simulation.Draws;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The three examples of Rasmussen (2011), at the paper's parameters over 30 days. The samplers must
 * agree within 4.5 Monte Carlo standard errors.
 */
class RasmussenTest {
  private static final Interval SPAN = new Interval(0, 30);
  private static final Extent REGION = new Extent(0, 0, 10, 10);
  private static final MagnitudeScale SCALE = new MagnitudeScale(0, 0, 8.5, 0);
  private static final double BOUND = 4.5;
  private static final int BATCHES = 25;

  @ParameterizedTest
  @ValueSource(strings = {"exponential", "lifetime"})
  void theSamplersAgree(String model) {
    check(model, 300);
  }

  @ParameterizedTest
  @Tag("study")
  @ValueSource(strings = {"exponential", "lifetime", "etas-gaussian"})
  void theSamplersAgreeOverLongChains(String model) {
    check(model, 2000);
  }

  /**
   * In the first two examples the parent probabilities to match are the paper's formula under the
   * intensity sampler's draws. In the third a parent may lie beyond the region, so they are that
   * sampler's own frequencies.
   */
  private static void check(String model, int ess) {
    List<Occurrence> events = simulate(model);
    Effort effort = new Effort(ess, 1.02, 1_000_000, 32);
    Observations marginal = data(model, "intensity", events);
    Fit intensity = fit(marginal, effort);
    double[][][] expected =
        model.equals("etas-gaussian")
            ? frequencies(marginal, 3 * ess)
            : formula(model, events, intensity);
    for (String sampler : List.of("cluster", "gibbs")) {
      Observations data = data(model, sampler, events);
      Fit other = fit(data, effort);
      double parameters =
          intensity.names().stream()
              .mapToDouble(name -> difference(intensity, other, name))
              .max()
              .orElseThrow();
      double[][][] found = frequencies(data, 40 * ess);
      double errors = 0;
      double largest = 0;
      for (int child = 0; child < events.size(); child++) {
        for (int parent = 0; parent <= child; parent++) {
          double[] one = meanAndError(expected[child][parent]);
          double[] two = meanAndError(found[child][parent]);
          // A rare parent's error is too poorly known to divide by.
          errors =
              Math.max(
                  errors,
                  one[0] > 0.02
                      ? Math.abs(one[0] - two[0]) / (1e-3 + Math.hypot(one[1], two[1]))
                      : 0);
          largest = Math.max(largest, Math.abs(one[0] - two[0]));
        }
      }
      System.out.printf(
          Locale.ROOT,
          "%s, %d events, %s against intensity: parameters within %.1f errors; parent probabilities within %.1f errors and %.3f%n",
          model,
          events.size(),
          sampler,
          parameters,
          errors,
          largest);
      assertThat(parameters).isLessThan(BOUND);
      assertThat(errors).isLessThan(BOUND);
    }
  }

  /** The first seed that gives 40 to 120 events. */
  private static List<Occurrence> simulate(String model) {
    Triggers triggers =
        switch (model) {
          case "exponential" -> Triggers.scaled(0.9, 0, new ExponentialDelays(10), null);
          case "lifetime" -> Triggers.lifetime(0.9, 1);
          default ->
              Triggers.scaled(
                  0.4,
                  0.5,
                  new LomaxDelays(0.1, 3, 30),
                  new GutenbergRichter(SCALE, 1 / Math.log(10)));
        };
    Geography geography = model.equals("etas-gaussian") ? new Geography(1, REGION, null) : null;
    MarkedHawkes process =
        new MarkedHawkes(List.of(new ConstantBackground(0.5)), triggers, geography);
    return IntStream.range(0, 100)
        .mapToObj(
            seed ->
                new Breeder(process, Draws.generator(seed, 0))
                    .simulate(SPAN, 100_000).stream()
                        .filter(event -> geography == null || geography.observes(event.mark))
                        .map(event -> new Occurrence(event.time, event.mark, 1))
                        .toList())
        .filter(events -> events.size() >= 40 && events.size() <= 120)
        .findFirst()
        .orElseThrow();
  }

  /** The intensity sampler of {@code exponential} is the one that the service uses. */
  private static Observations data(String model, String sampler, List<Occurrence> events) {
    boolean quakes = model.equals("etas-gaussian");
    Structure structure =
        model.equals("exponential") && sampler.equals("intensity")
            ? null
            : new Structure(
                sampler,
                false,
                "dirichlet",
                "uniform",
                List.of(),
                0,
                false,
                model.equals("lifetime") ? 1 : 0,
                quakes ? new Plane(false, 0, 0, REGION, true) : null);
    double[] excess = events.stream().mapToDouble(event -> event.mark().excess()).toArray();
    Frame frame =
        new Frame(
            model,
            SPAN,
            SPAN.length() / events.size(),
            SPAN.length(),
            quakes ? SCALE : null,
            null,
            null,
            List.of(),
            1,
            structure);
    return new Observations(
        new Problem(
            frame,
            Window.of(
                SPAN, events.stream().mapToDouble(Occurrence::time).toArray(), excess, List.of()),
            events.size(),
            Arrays.stream(excess).sum(),
            HourlyCounts.NONE,
            quakes ? Map.of("p", "fixed(3)") : Map.of()),
        List.of(),
        events);
  }

  private static Fit fit(Observations data, Effort effort) {
    UniformRandomProvider random = Draws.generator(7, 0);
    return data.problem().frame().structure() == null
        ? Fit.of(data.problem(), null, effort, random, share -> {})
        : LatentFit.of(data, null, effort, random, share -> {});
  }

  private static double[] draws(Fit fit, String name) {
    return Arrays.stream(fit.chains()[fit.names().indexOf(name)])
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static double difference(Fit first, Fit second, String name) {
    double[] one = meanAndError(draws(first, name));
    double[] other = meanAndError(draws(second, name));
    return Math.abs(one[0] - other[0]) / (1e-9 + Math.hypot(one[1], other[1]));
  }

  /**
   * How often a chain gave each event each parent, by batch. An event with no observed parent
   * counts as its own.
   */
  private static double[][][] frequencies(Observations data, int sweeps) {
    int size = data.events().size();
    double[][][] frequencies = new double[size][size][BATCHES];
    LatentChain chain =
        new LatentChain(
            data, new Domain(SPAN, List.of(), 1), null, Moves.HASTINGS, Draws.generator(8, 0));
    chain.warmUp(500, true);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      chain.sweep();
      List<Node> seen = Arrays.stream(chain.forest.nodes()).filter(Seen.class::isInstance).toList();
      for (int child = 0; child < size; child++) {
        Node parent = seen.get(child).parent;
        frequencies[child][parent instanceof Seen ? seen.indexOf(parent) : child][
                sweep * BATCHES / sweeps] +=
            (double) BATCHES / sweeps;
      }
    }
    return frequencies;
  }

  /** Each parent's share of the intensity at each event, by draw. */
  private static double[][][] formula(String model, List<Occurrence> events, Fit fit) {
    boolean lifetimes = model.equals("lifetime");
    double[] mu = draws(fit, "mu");
    double[] scale = draws(fit, lifetimes ? "fertility" : "branching");
    double[] decay = lifetimes ? mu : draws(fit, "decay");
    int every = Math.max(1, mu.length / 1000);
    double[][][] shares = new double[events.size()][][];
    for (int child = 0; child < events.size(); child++) {
      shares[child] = new double[child + 1][mu.length / every];
      for (int kept = 0; kept < mu.length / every; kept++) {
        int draw = kept * every;
        double[] rates = new double[child + 1];
        rates[child] = mu[draw];
        for (int parent = 0; parent < child; parent++) {
          double delay = events.get(child).time() - events.get(parent).time();
          rates[parent] =
              scale[draw]
                  * (!lifetimes
                      ? decay[draw] * Math.exp(-decay[draw] * delay)
                      : delay < events.get(parent).mark().duration() ? 1 : 0);
        }
        double total = Arrays.stream(rates).sum();
        for (int parent = 0; parent <= child; parent++) {
          shares[child][parent][kept] = rates[parent] / total;
        }
      }
    }
    return shares;
  }

  /** The error comes from the means of batches. */
  private static double[] meanAndError(double[] draws) {
    int length = draws.length / BATCHES;
    double[] means =
        IntStream.range(0, BATCHES)
            .mapToDouble(
                batch -> Arrays.stream(draws, batch * length, (batch + 1) * length).sum() / length)
            .toArray();
    double mean = Arrays.stream(means).sum() / BATCHES;
    return new double[] {
      mean,
      Math.sqrt(
          Arrays.stream(means).map(each -> (each - mean) * (each - mean)).sum()
              / (BATCHES - 1)
              / BATCHES)
    };
  }
}
