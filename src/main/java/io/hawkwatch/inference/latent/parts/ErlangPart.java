package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.event.Interval;
import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.DiscreteDraws;
import io.hawkwatch.inference.latent.state.ParameterLayout;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.magnitude.GutenbergRichter;
import io.hawkwatch.model.magnitude.MagnitudeScale;
import io.hawkwatch.model.marks.Delays;
import io.hawkwatch.model.marks.ErlangDelays;
import io.hawkwatch.model.marks.EventNode;
import io.hawkwatch.model.marks.Triggers;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Excitation that is a mixture of Erlang densities with one scale {@code theta} (Kim and Kottas).
 * With magnitudes, each power of the excess magnitude has a mixture of its own, so productivity
 * rises with magnitude and the delay density changes with it.
 */
public final class ErlangPart implements TriggeringPart {
  public static final int POWERS = 4;
  static final int MOST_COMPONENTS = 100;

  /** The prior mean delay density is exponential, with a mean of this share of the reach. */
  private static final double PRIOR_DELAY = 1 / 3.0;

  private static final int FEWEST_TO_SEARCH = 10;

  private final int branching;
  private final int theta;
  private final int b;
  private final int powers;
  private final int components;
  private final @Nullable MagnitudeScale scale;
  private final DirichletWeights weights;

  /** Takes the parameters named {@code branching}, and with a scale {@code b}, from the layout. */
  public ErlangPart(ParameterLayout layout, double spacing, @Nullable MagnitudeScale scale) {
    this.scale = scale;
    branching = layout.published().getOrDefault("branching", -1);
    b = layout.published().getOrDefault("b", -1);
    powers = scale == null ? 1 : POWERS;
    components = components(powers);
    theta = layout.add(ParameterLayout.positive("theta", 10 * spacing / components, 3));
    weights = new DirichletWeights(layout, base(powers), 12);
  }

  /** More components resolve sharper peaks, and their cost grows with the number of powers. */
  private static int components(int powers) {
    return powers == 1 ? MOST_COMPONENTS : 48;
  }

  /** The weights' prior means, by power and then component. */
  public static double[] base(int powers) {
    int components = components(powers);
    double total =
        IntStream.range(0, components)
                .mapToDouble(i -> Math.exp(-i / (PRIOR_DELAY * components)))
                .sum()
            * powers;
    return IntStream.range(0, powers * components)
        .mapToDouble(i -> Math.exp(-(i % components) / (PRIOR_DELAY * components)) / total)
        .toArray();
  }

  @Override
  public Triggers triggers(double[] values) {
    return Triggers.erlang(
        values[branching],
        values[theta],
        IntStream.range(0, powers).mapToObj(power -> row(values, power)).toArray(double[][]::new),
        magnitudes(values));
  }

  @Override
  public double sweepCost() {
    return powers == 1 ? 1.5 : 2.5;
  }

  @Override
  public void derive(double[] values, Map<String, Double> report) {
    double[] shares = new double[components];
    for (int i = 0; i < powers * components; i++) {
      shares[i % components] += values[weights.first + i];
    }
    report.put(Delays.MEDIAN, new ErlangDelays(values[theta], shares).median());
  }

  @Override
  public void update(BranchingStructure structure, ParameterMoves moves) {
    double[] values = moves.values;
    ErlangClusters clusters = allocate(structure, moves);
    double children = Arrays.stream(clusters.counts()).sum();
    double[][] gains =
        IntStream.range(0, powers)
            .mapToObj(power -> structure.bins().sum(mark -> Triggers.power(mark.excess(), power)))
            .toArray(double[][]::new);
    double[] means = Triggers.meanPowers(magnitudes(values), powers);
    double[] counts = clusters.counts();
    if (moves.fixed(branching)) {
      moveThetaAlone(structure, clusters, gains, means, moves);
    } else {
      counts = moveTheta(structure, clusters, gains, means, moves);
    }
    double[] raw = exposures(structure, gains, values[theta]);
    if (scale != null) {
      updateSlope(structure, counts, raw, moves);
    }
    double[] newMeans = Triggers.meanPowers(magnitudes(values), powers);
    double[] scaled = new double[raw.length];
    Arrays.setAll(scaled, i -> raw[i] / newMeans[i / components]);
    weights.update(branching, counts, scaled, moves);
    moves.gamma(branching, children, weighted(values, raw, newMeans));
  }

  /**
   * Theta moves slowly, because the weights must all shift with it. So a cold chain sets it from
   * the delays that it has, and starts the weights again from their histogram.
   */
  @Override
  public void search(BranchingStructure structure, ParameterMoves moves) {
    double[] delays = structure.delays();
    if (moves.fixed(theta) || delays.length < FEWEST_TO_SEARCH) {
      return;
    }
    double[] values = moves.values;
    Arrays.sort(delays);
    // The longest delays may be immigrants that a wide mixture took for children.
    double reach =
        Math.min(2.2 * delays[delays.length * 9 / 10], 1.15 * delays[delays.length * 99 / 100]);
    values[theta] = moves.layout.clamp(theta, reach / components);
    double[] base = base(powers);
    for (int i = 0; i < base.length; i++) {
      values[weights.first + i] = base[i] / (delays.length + 1);
    }
    for (EventNode node : structure.nodes()) {
      if (node.parent != null) {
        int component = (int) ((node.time - node.parent.time) / values[theta]);
        int index = node.channel * components + (component < components ? component : 0);
        values[weights.first + index] += 1.0 / (delays.length + 1);
        node.parent = component < components ? node.parent : null;
      }
    }
  }

  /**
   * Moves theta given the clusters, and then draws their components and the weights, as if the
   * weights were independent gammas. The branching ratio's own prior then decides on all of that.
   *
   * @return the children of each component afterwards
   */
  private double[] moveTheta(
      BranchingStructure structure,
      ErlangClusters clusters,
      double[][] gains,
      double[] means,
      ParameterMoves moves) {
    double[] values = moves.values;
    double mean =
        (Arrays.stream(clusters.counts()).sum() + 1)
            / (structure.nodes().length - structure.first + 1);
    double rate = weights.concentration(values) / mean;

    double before = values[theta];
    Supplier<double[]> rates =
        () -> {
          double[] raw = exposures(structure, gains, values[theta]);
          Arrays.setAll(raw, i -> rate + raw[i] / means[i / components]);
          return raw;
        };
    moves.slice(theta, () -> clusters.logLikelihood(values[theta], rates.get()));
    double[] moved = rates.get();
    double[] counts = clusters.drawCounts(values[theta], moved, moves.random);
    if (weights.tryGammas(branching, counts, rate, moved, moves)) {
      return counts;
    }
    values[theta] = before;
    return clusters.counts();
  }

  /** Moves theta given the children's components. */
  private void moveThetaAlone(
      BranchingStructure structure,
      ErlangClusters clusters,
      double[][] gains,
      double[] means,
      ParameterMoves moves) {
    double[] values = moves.values;
    double[] counts = clusters.counts();
    double stages =
        IntStream.range(0, counts.length).mapToDouble(i -> counts[i] * (i % components + 1)).sum();
    double delays = clusters.delays();
    moves.slice(
        theta,
        () ->
            -values[branching] * weighted(values, exposures(structure, gains, values[theta]), means)
                - stages * Math.log(values[theta])
                - delays / values[theta]);
  }

  private void updateSlope(
      BranchingStructure structure, double[] counts, double[] raw, ParameterMoves moves) {
    double[] values = moves.values;
    ToDoubleFunction<GutenbergRichter> likelihood = structure.magnitudes();
    moves.slice(
        b,
        () -> {
          GutenbergRichter law = Objects.requireNonNull(magnitudes(values));
          double[] means = Triggers.meanPowers(law, powers);
          double total =
              likelihood.applyAsDouble(law) - values[branching] * weighted(values, raw, means);
          for (int power = 1; power < powers; power++) {
            total -=
                Arrays.stream(counts, power * components, (power + 1) * components).sum()
                    * Math.log(means[power]);
          }
          return total;
        });
  }

  /** Draws each child's component and cluster. */
  private ErlangClusters allocate(BranchingStructure structure, ParameterMoves moves) {
    double[] values = moves.values;
    double[] inverses = IntStream.range(0, components).mapToDouble(i -> 1.0 / (i + 1)).toArray();
    double[] cumulative = new double[components];
    ErlangClusters clusters = new ErlangClusters(weights.shapes(values), components);
    for (EventNode node : structure.nodes()) {
      if (node.parent != null) {
        double delay = node.time - node.parent.time;
        double thetas = delay / values[theta];
        int row = node.channel * components;
        double term = 1;
        double sum = 0;
        int size = 0;
        // Past their peak the terms fall faster than any weight can make up for.
        for (; size < components && term > 1e-12 * sum; size++) {
          sum += term * values[weights.first + row + size];
          cumulative[size] = sum;
          term *= thetas * inverses[size];
        }
        clusters.add(
            row + DiscreteDraws.among(cumulative, size, moves.random), delay, moves.random);
      }
    }
    return clusters;
  }

  /**
   * For each power and component, the sum over events of that power of their excess times the
   * explained share of their children.
   */
  private double[] exposures(BranchingStructure structure, double[][] gains, double width) {
    double[] exposures = new double[powers * components];
    double[] whole = new double[powers];
    double[] passed = new double[components];
    double[] times = structure.bins().times;
    for (Interval piece : structure.domain.pieces) {
      for (int side = 0; side < 2; side++) {
        double sign = side == 0 ? 1 : -1;
        for (int bin = 0; bin < times.length; bin++) {
          double thetas = ((side == 0 ? piece.from() : piece.to()) - times[bin]) / width;
          if (thetas <= 0) {
            for (int power = 0; power < powers; power++) {
              whole[power] += sign * gains[power][bin];
            }
          } else if (thetas < 3 * components) {
            ErlangDelays.stagesPassed(thetas, passed);
            addSurvivals(exposures, passed, gains, bin, sign);
          }
        }
      }
    }
    Arrays.setAll(exposures, i -> Math.max(0, exposures[i] + whole[i / components]));
    return exposures;
  }

  private void addSurvivals(
      double[] exposures, double[] passed, double[][] gains, int bin, double sign) {
    for (int power = 0; power < powers; power++) {
      double survival = 0;
      for (int component = 0; component < components; component++) {
        survival += passed[component];
        exposures[power * components + component] += sign * gains[power][bin] * survival;
      }
    }
  }

  private double weighted(double[] values, double[] exposures, double[] means) {
    double sum = 0;
    for (int i = 0; i < exposures.length; i++) {
      sum += values[weights.first + i] * exposures[i] / means[i / components];
    }
    return sum;
  }

  private double[] row(double[] values, int power) {
    return Arrays.copyOfRange(
        values, weights.first + power * components, weights.first + (power + 1) * components);
  }

  private @Nullable GutenbergRichter magnitudes(double[] values) {
    return scale == null ? null : new GutenbergRichter(scale, values[b]);
  }
}
