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
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
/** The three examples of Rasmussen (2011), at the paper's parameters over 30 days. The samplers must agree within 4.5 Monte Carlo standard errors. */
class RasmussenTest {
  private static final Interval SPAN = new Interval(0, 30);
  private static final Extent REGION = new Extent(0, 0, 10, 10);
  private static final MagnitudeScale SCALE = new MagnitudeScale(0, 0, 8.5, 0);
  private static final double BOUND = 4.5;
  private static final int BATCHES = 25;

  @ParameterizedTest
  @ValueSource(strings = {"exponential", "lifetime"})
  void theSamplersAgree(String model) { check(model, 300); }

  @ParameterizedTest
  @Tag("study")
  @ValueSource(strings = {"exponential", "lifetime", "etas-gaussian"})
  void theSamplersAgreeOverLongChains(String model) { check(model, 2000); }

  private static void check(String model, int ess) {
    List<Occurrence> events = simulate(model);
    Effort effort = new Effort(ess, 1.02, 1_000_000, 32);
    Fit intensity = fit(data(model, "intensity", events), effort);
    for (String sampler : List.of("cluster", "gibbs")) {
      Observations data = data(model, sampler, events);
      Fit other = fit(data, effort);
      double parameters = intensity.names().stream().mapToDouble(name -> difference(intensity, other, name)).max().orElseThrow();
      double[] parents = parentDifferences(model, events, intensity, data, 40 * ess);
      System.out.printf(Locale.ROOT, "%s, %d events, %s against intensity: parameters within %.1f errors; parent probabilities within %.1f errors and %.3f%n", model, events.size(), sampler, parameters, parents[0], parents[1]);
      assertThat(parameters).isLessThan(BOUND);
      assertThat(parents[0]).isLessThan(BOUND);
    }
  }

  /** The first seed that gives 40 to 120 events. */
  private static List<Occurrence> simulate(String model) {
    Triggers triggers = switch (model) {
      case "exponential" -> Triggers.scaled(0.9, 0, new ExponentialDelays(10), null);
      case "lifetime" -> Triggers.lifetime(0.9, 1);
      default -> Triggers.scaled(0.4, 0.5, new LomaxDelays(0.1, 3, 30), new GutenbergRichter(SCALE, 1 / Math.log(10)));
    };
    Geography geography = model.equals("etas-gaussian") ? new Geography(1, REGION, null) : null;
    MarkedHawkes process = new MarkedHawkes(List.of(new ConstantBackground(0.5)), triggers, geography);
    return IntStream.range(0, 100).mapToObj(seed -> new Breeder(process, Draws.generator(seed, 0)).simulate(SPAN, 100_000).stream().filter(event -> geography == null || geography.observes(event.mark)).map(event -> new Occurrence(event.time, event.mark, 1)).toList())
        .filter(events -> events.size() >= 40 && events.size() <= 120).findFirst().orElseThrow();
  }

  /** The intensity sampler of {@code exponential} is the one that the service uses. */
  private static Observations data(String model, String sampler, List<Occurrence> events) {
    boolean quakes = model.equals("etas-gaussian");
    Structure structure = model.equals("exponential") && sampler.equals("intensity") ? null : new Structure(sampler, false, "dirichlet", "uniform", List.of(), 0, false, model.equals("lifetime") ? 1 : 0, quakes ? new Plane(false, 0, 0, REGION, true) : null);
    double[] excess = events.stream().mapToDouble(event -> event.mark().excess()).toArray();
    Frame frame = new Frame(model, SPAN, SPAN.length() / events.size(), SPAN.length(), quakes ? SCALE : null, null, null, List.of(), 1, structure);
    return new Observations(new Problem(frame, Window.of(SPAN, events.stream().mapToDouble(Occurrence::time).toArray(), excess, List.of()), events.size(), Arrays.stream(excess).sum(), HourlyCounts.NONE, quakes ? Map.of("p", "fixed(3)") : Map.of()), List.of(), events);
  }

  private static Fit fit(Observations data, Effort effort) {
    UniformRandomProvider random = Draws.generator(7, 0);
    return data.problem().frame().structure() == null ? Fit.of(data.problem(), null, effort, random, share -> {}) : LatentFit.of(data, null, effort, random, share -> {});
  }

  private static double[] draws(Fit fit, String name) { return Arrays.stream(fit.chains()[fit.names().indexOf(name)]).flatMapToDouble(Arrays::stream).toArray(); }

  private static double difference(Fit first, Fit second, String name) {
    double[] one = meanAndError(draws(first, name));
    double[] other = meanAndError(draws(second, name));
    return Math.abs(one[0] - other[0]) / (1e-9 + Math.hypot(one[1], other[1]));
  }

  /**
   * Sets how often a chain gave each event each parent against the probability that the paper's formula gives under the intensity sampler's draws. It returns the largest difference in standard errors, among probabilities above 2%, and the largest of all.
   */
  private static double[] parentDifferences(String model, List<Occurrence> events, Fit intensity, Observations data, int sweeps) {
    int size = events.size();
    double[][][] frequencies = new double[size][size][BATCHES];
    LatentChain chain = new LatentChain(data, new Domain(SPAN, List.of(), 1), null, Moves.HASTINGS, Draws.generator(8, 0));
    chain.warmUp(500, true);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      chain.sweep();
      List<Node> seen = Arrays.stream(chain.forest.nodes()).filter(Seen.class::isInstance).toList();
      for (int child = 0; child < size; child++) {
        int parent = seen.indexOf(Objects.requireNonNullElse(seen.get(child).parent, seen.get(child)));
        frequencies[child][parent < 0 ? child : parent][sweep * BATCHES / sweeps] += (double) BATCHES / sweeps;
      }
    }
    Map<String, double[]> draws = intensity.names().stream().collect(Collectors.toMap(name -> name, name -> draws(intensity, name)));
    int count = draws.get("mu").length;
    double[] worst = new double[2];
    for (int child = 0; child < size; child++) {
      double[][] probabilities = new double[child + 1][count];
      for (int draw = 0; draw < count; draw++) {
        int row = draw;
        Occurrence event = events.get(child);
        double[] rates = events.subList(0, child + 1).stream().mapToDouble(parent -> rate(model, name -> draws.get(name)[row], parent, event)).toArray();
        double total = Arrays.stream(rates).sum();
        IntStream.range(0, rates.length).forEach(parent -> probabilities[parent][row] = rates[parent] / total);
      }
      for (int parent = 0; parent <= child; parent++) {
        double[] expected = meanAndError(probabilities[parent]);
        double[] found = meanAndError(frequencies[child][parent]);
        // The formula leaves out parents beyond the region, whose children count as immigrants above.
        double error = Math.hypot(expected[1], found[1]) + (model.equals("etas-gaussian") ? OUTSIDE : 1e-3);
        worst[0] = Math.max(worst[0], expected[0] > 0.02 ? Math.abs(found[0] - expected[0]) / error : 0);
        worst[1] = Math.max(worst[1], Math.abs(found[0] - expected[0]));
      }
    }
    return worst;
  }

  private static final double OUTSIDE = 1e-3;

  /** An event that is its own parent is an immigrant. */
  private static double rate(String model, ToDoubleFunction<String> of, Occurrence parent, Occurrence child) {
    double delay = child.time() - parent.time();
    if (delay == 0) { return of.applyAsDouble("mu") / (model.equals("etas-gaussian") ? 100 : 1); }
    if (model.equals("exponential")) {
      return of.applyAsDouble("branching") * of.applyAsDouble("decay") * Math.exp(-of.applyAsDouble("decay") * delay);
    } else if (model.equals("lifetime")) {
      return delay < parent.mark().duration() ? of.applyAsDouble("fertility") : 0;
    }
    double variance = Math.pow(of.applyAsDouble("sigma"), 2);
    double distance = Math.hypot(child.mark().x() - parent.mark().x(), child.mark().y() - parent.mark().y());
    return of.applyAsDouble("k") * Math.exp(of.applyAsDouble("alpha") * parent.mark().excess()) * 2 / of.applyAsDouble("c") * Math.pow(1 + delay / of.applyAsDouble("c"), -3) * Math.exp(-distance * distance / (2 * variance)) / (2 * Math.PI * variance);
  }

  /** The error comes from the means of batches. */
  private static double[] meanAndError(double[] draws) {
    int length = draws.length / BATCHES;
    double[] means = IntStream.range(0, BATCHES).mapToDouble(batch -> Arrays.stream(draws, batch * length, (batch + 1) * length).sum() / length).toArray();
    double mean = Arrays.stream(means).sum() / BATCHES;
    return new double[] {mean, Math.sqrt(Arrays.stream(means).map(each -> (each - mean) * (each - mean)).sum() / (BATCHES - 1) / BATCHES)};
  }
}
