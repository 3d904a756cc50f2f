package io.hawkwatch.inference.latent;

import io.hawkwatch.event.Extent;
import io.hawkwatch.event.Interval;
import io.hawkwatch.event.Window;
import io.hawkwatch.inference.HourlyCounts;
import io.hawkwatch.inference.InferenceProblem;
import io.hawkwatch.inference.LatentModelSpec;
import io.hawkwatch.inference.MapProjection;
import io.hawkwatch.inference.ModelContext;
import io.hawkwatch.inference.Observations;
import io.hawkwatch.inference.latent.parts.DecreasingPart;
import io.hawkwatch.inference.latent.parts.ErlangPart;
import io.hawkwatch.inference.latent.state.ParameterLayout;
import io.hawkwatch.inference.prior.Prior;
import io.hawkwatch.model.RandomDraws;
import io.hawkwatch.model.background.Background;
import io.hawkwatch.model.background.ErlangBackground;
import io.hawkwatch.model.magnitude.MagnitudeScale;
import io.hawkwatch.model.marks.Channel;
import io.hawkwatch.model.marks.EventNode;
import io.hawkwatch.model.marks.GammaDraws;
import io.hawkwatch.model.marks.Mark;
import io.hawkwatch.model.marks.MarkedEvent;
import io.hawkwatch.model.marks.MarkedHawkes;
import io.hawkwatch.testing.Samplers;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * A small problem whose parameters and events are drawn from the prior. It is written as a model, a
 * sampler and any variants, with spaces between.
 */
record PriorScenario(String text, boolean gapped) {
  static final Interval SPAN = new Interval(0, 20);

  /** Every model with every sampler and background that it has code of its own for. */
  static final List<String> ALL =
      List.of(
          "exponential gibbs",
          "exponential cluster",
          "exponential intensity erlang",
          "exponential gibbs seasonal",
          "power-law gibbs",
          "power-law cluster",
          "etas gibbs",
          "lifetime gibbs",
          "lifetime cluster",
          "lifetime intensity",
          "gaussian gibbs",
          "gaussian gibbs normal",
          "gaussian cluster normal",
          "gaussian intensity",
          "etas-gaussian gibbs",
          "etas-gaussian cluster",
          "etas-gaussian intensity",
          "multivariate gibbs",
          "multivariate gibbs seasonal history",
          "multivariate gibbs slow",
          "multivariate gibbs observed history",
          "multivariate cluster history",
          "erlang gibbs",
          "erlang cluster erlang",
          "erlang-marked gibbs erlang",
          "erlang-marked cluster",
          "decreasing gibbs",
          "decreasing gibbs geometric magnitudes",
          "decreasing gibbs magnitudes erlang",
          "decreasing cluster geometric");

  private static final Map<String, String> PRIORS =
      Map.ofEntries(
          Map.entry("mu", "gamma(6,9)"),
          Map.entry("branching", "beta(4,4)"),
          Map.entry("decay", "gamma(4,2)"),
          Map.entry("c", "lognormal(-1,0.7)"),
          Map.entry("p", "lognormal(0.5,0.2)"),
          Map.entry("tau", "lognormal(2,1)"),
          Map.entry("alpha", "gamma(5,5)"),
          Map.entry("b", "gamma(16,16)"),
          Map.entry("mortality", "gamma(6,6)"),
          Map.entry("sigma", "lognormal(-0.5,0.5)"),
          Map.entry("x", "normal(4,1)"),
          Map.entry("y", "normal(6,1)"),
          Map.entry("sd_x", "gamma(9,4)"),
          Map.entry("sd_y", "gamma(9,3)"),
          Map.entry("shape", "gamma(4,2)"),
          Map.entry("edge", "gamma(2,2)"),
          Map.entry("theta", "lognormal(-3.5,0.4)"),
          Map.entry("concentration", "gamma(4,0.5)"),
          Map.entry("scale", "lognormal(-4,0.7)"),
          Map.entry("ratio", "beta(8,2)"),
          Map.entry("precision", "lognormal(-1,0.7)"));

  /**
   * One draw.
   *
   * @param nodes history, observed and missing events in time order, with their true parents
   */
  record Truth(double[] values, List<EventNode> nodes, int first, Observations data) {}

  String word(int index) {
    return text.split(" ", -1)[index];
  }

  boolean has(String variant) {
    return Arrays.stream(text.split(" ", -1)).skip(2).anyMatch(variant::equals);
  }

  /** The second gap ends the window. */
  List<Interval> gaps() {
    return gapped ? List.of(new Interval(6, 11), new Interval(18.5, 20)) : List.of();
  }

  Map<String, String> priors() {
    Map<String, String> priors = new HashMap<>(PRIORS);
    if (word(0).equals("multivariate")) {
      priors.putAll(Map.of("mu", "gamma(6,15)", "branching", "gamma(3,12)"));
    }
    if (has("slow")) {
      priors.putAll(Map.of("decay", "gamma(4,5)", "shape", "lognormal(-0.5,0.7)"));
    }
    return priors;
  }

  ModelContext context(boolean latent) {
    String model = word(0);
    boolean mutual = model.equals("multivariate");
    LatentModelSpec structure =
        new LatentModelSpec(
            word(1),
            has("erlang"),
            has("geometric") ? "geometric" : "dirichlet",
            has("normal") ? "normal" : "uniform",
            mutual ? List.of("a", "b") : List.of(),
            0,
            mutual && !has("history"),
            model.equals("lifetime") ? 1 : 0,
            model.endsWith("gaussian")
                ? new MapProjection(false, 0, 0, new Extent(0, 0, 8, 10), true)
                : null);
    boolean magnitudes =
        model.startsWith("etas") || model.equals("erlang-marked") || has("magnitudes");
    return new ModelContext(
        model,
        SPAN,
        0.7,
        25,
        magnitudes ? new MagnitudeScale(3, 0, 6, 0) : null,
        has("seasonal") ? ZoneOffset.UTC : null,
        null,
        List.of(),
        null,
        latent ? structure : null);
  }

  LatentModel composition() {
    return new LatentModel(
        context(true), Samplers.preset(context(true)).latent(), priors(), HourlyCounts.NONE);
  }

  /** Simulates generation by generation, with none of the samplers' code. */
  Truth draw(LatentModel latentModel, boolean latent, UniformRandomProvider random) {
    double[] values = values(latentModel, random);
    MarkedHawkes process = latentModel.process(values);
    double end = gapped ? 18.5 : SPAN.to();
    List<EventNode> nodes = new ArrayList<>();
    process.edges().stream()
        .filter(edge -> !has("history"))
        .forEach(edge -> nodes.add(new EventNode(0, edge, 1)));
    for (int i = 0; i < 3 && (process.categories() == 1 || has("history")); i++) {
      Mark fixed =
          new Mark(
              process.triggers().magnitudes() == null ? 0 : 0.5,
              word(0).equals("lifetime") ? 2 : 0,
              i % process.categories(),
              process.spread() == null || i == 0 ? Double.NaN : i,
              process.spread() == null || i == 0 ? Double.NaN : 3);
      nodes.add(
          new EventNode(
              -3.0 + 1.4 * i,
              fixed.withJumps(process.mark(fixed.category(), null, random).jumps()),
              i == 0 ? 12 : 1));
    }
    int first = nodes.size();
    for (int category = 0; category < process.categories(); category++) {
      Background background = process.backgrounds().get(category);
      for (double left = RandomDraws.poisson(random, background.integral(0, end));
          left > 0;
          left--) {
        nodes.add(
            new EventNode(
                background.quantile(0, end, random.nextDouble()),
                process.mark(category, null, random),
                1));
      }
    }
    for (int parent = 0; parent < nodes.size(); parent++) {
      simulateChildren(process, nodes.get(parent), end, nodes, random);
    }
    nodes.sort(EventNode.BY_TIME);
    return new Truth(values, nodes, first, observe(process, nodes, first, latent));
  }

  boolean observes(MarkedHawkes process, EventNode event) {
    return gaps().stream().noneMatch(gap -> gap.from() < event.time && event.time < gap.to())
        && (process.spread() == null || process.spread().observes(event.mark));
  }

  private static void simulateChildren(
      MarkedHawkes process,
      EventNode parent,
      double end,
      List<EventNode> nodes,
      UniformRandomProvider random) {
    for (int index = 0; index < process.channels().size(); index++) {
      Channel channel = process.channels().get(index);
      double offspring =
          channel.source() == parent.mark.category() ? channel.offspring(parent.mark) : 0;
      for (double left = RandomDraws.poisson(random, offspring * parent.count); left > 0; left--) {
        EventNode child =
            new EventNode(
                parent.time + channel.delay(offspring, random),
                process.mark(channel.target(), parent.mark, random),
                1);
        child.parent = parent;
        child.channel = index;
        if (child.time > 0 && child.time < end) {
          nodes.add(child);
        }
      }
    }
  }

  private Observations observe(
      MarkedHawkes process, List<EventNode> nodes, int first, boolean latent) {
    Function<EventNode, MarkedEvent> seen =
        node ->
            new MarkedEvent(
                node.time,
                has("observed") && node.count == 1 ? node.mark : node.mark.withJumps(new double[0]),
                node.count);
    List<MarkedEvent> history = nodes.stream().filter(node -> node.time < 0).map(seen).toList();
    List<MarkedEvent> events =
        nodes.stream().skip(first).filter(node -> observes(process, node)).map(seen).toList();
    List<MarkedEvent> rows = Stream.concat(history.stream(), events.stream()).toList();
    Window window =
        new Window(
            SPAN,
            rows.stream().mapToDouble(MarkedEvent::time).toArray(),
            rows.stream().mapToDouble(row -> row.mark().excess()).toArray(),
            rows.stream().mapToDouble(MarkedEvent::count).toArray(),
            history.size(),
            gaps(),
            List.of());
    return new Observations(
        new InferenceProblem(
            context(latent),
            window,
            events.size(),
            events.stream().mapToDouble(event -> event.mark().excess()).sum(),
            HourlyCounts.NONE,
            priors()),
        history,
        events);
  }

  private double[] values(LatentModel latentModel, UniformRandomProvider random) {
    ParameterLayout layout = latentModel.layout;
    double[] values = new double[layout.size()];
    for (int i = 0; i < values.length; i++) {
      do {
        values[i] = from(layout.get(i).prior(), random);
      } while (layout.logPrior(i, values[i]) == Double.NEGATIVE_INFINITY);
    }
    // Each block of hidden values follows the parameter that its prior depends on.
    layout
        .published()
        .forEach(
            (name, at) -> {
              double given = values[at];
              switch (name) {
                case "precision" ->
                    IntStream.rangeClosed(1, ErlangBackground.COMPONENTS)
                        .forEach(i -> values[at + i] = GammaDraws.draw(given, random) / given);
                case "scale" ->
                    IntStream.rangeClosed(1, DecreasingPart.COMPONENTS)
                        .forEach(
                            i ->
                                values[at + i] =
                                    Math.log(
                                        given / GammaDraws.draw(DecreasingPart.SHAPE, random)));
                case "concentration" -> {
                  double[] base =
                      word(0).equals("decreasing")
                          ? DoubleStream.generate(() -> 1.0 / DecreasingPart.COMPONENTS)
                              .limit(DecreasingPart.COMPONENTS)
                              .toArray()
                          : ErlangPart.base(word(0).equals("erlang") ? 1 : ErlangPart.POWERS);
                  double[] gammas =
                      Arrays.stream(base)
                          .map(share -> GammaDraws.draw(given * share, random))
                          .toArray();
                  double total = Arrays.stream(gammas).sum();
                  IntStream.range(0, base.length)
                      .forEach(i -> values[at + 1 + i] = gammas[i] / total);
                }
                default -> {}
              }
            });
    return latentModel.report(values).get("branching") < 1 ? values : values(latentModel, random);
  }

  private static double from(Prior prior, UniformRandomProvider random) {
    if (prior instanceof Prior.Gamma gamma) {
      return GammaDistribution.of(gamma.shape(), 1 / gamma.rate()).createSampler(random).sample();
    } else if (prior instanceof Prior.Beta beta) {
      return BetaDistribution.of(beta.a(), beta.b()).createSampler(random).sample();
    } else if (prior instanceof Prior.LogNormal log) {
      return Math.exp(NormalDistribution.of(log.mean(), log.sd()).createSampler(random).sample());
    }
    return prior instanceof Prior.Normal normal
        ? NormalDistribution.of(normal.mean(), normal.sd()).createSampler(random).sample()
        : 0;
  }
}
