package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.ExposureBins;
import io.hawkwatch.inference.latent.state.ParameterLayout;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.magnitude.GutenbergRichter;
import io.hawkwatch.model.magnitude.MagnitudeScale;
import io.hawkwatch.model.marks.Delays;
import io.hawkwatch.model.marks.EventNode;
import io.hawkwatch.model.marks.Triggers;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Triggering in which a parent has {@code branching} children on average, more if it is large,
 * after delays that do not depend on it.
 */
public final class ScaledPart implements TriggeringPart {
  private static final int NONE = -1;
  private static final double MAGNITUDE_STEP = 0.02;

  private final int branching;
  private final int alpha;
  private final int b;
  private final @Nullable MagnitudeScale scale;
  private final DelayPart delays;

  /**
   * Takes the parameters named {@code branching}, and with a scale {@code alpha} and {@code b},
   * from the layout.
   */
  public ScaledPart(ParameterLayout layout, @Nullable MagnitudeScale scale, DelayPart delays) {
    branching = layout.published().getOrDefault("branching", NONE);
    alpha = layout.published().getOrDefault("alpha", NONE);
    b = layout.published().getOrDefault("b", NONE);
    this.scale = scale;
    this.delays = delays;
  }

  @Override
  public Triggers triggers(double[] values) {
    return Triggers.scaled(
        values[branching] * unit(values),
        scale == null ? 0 : values[alpha],
        delays.delays(values),
        scale == null ? null : new GutenbergRichter(scale, values[b]));
  }

  @Override
  public double sweepCost() {
    return delays instanceof DelayPart.Exponential ? 1 : 2;
  }

  @Override
  public double marksLogDensity(BranchingStructure structure, double[] values) {
    return delays.jointLogPrior(values)
        + (scale == null
            ? 0
            : structure.magnitudes().applyAsDouble(new GutenbergRichter(scale, values[b])));
  }

  @Override
  public void derive(double[] values, Map<String, Double> report) {
    delays.derive(values, report);
    if (scale != null) {
      report.put("k", delays.k(values, values[branching] * unit(values)));
    }
  }

  @Override
  public boolean beforeParents(
      BranchingStructure structure, ParameterMoves moves, List<BackgroundPart> backgrounds) {

    return delays.updateMarginally(
        branching, structure, backgrounds.get(0), new DelayPart.Gain(alpha, this::unit), moves);
  }

  @Override
  public void update(BranchingStructure structure, ParameterMoves moves) {
    double[] values = moves.values;
    double[] waits = structure.delays();
    if (scale != null) {
      updateMagnitudes(scale, structure, waits.length, moves);
    }
    double growth = scale == null ? 0 : values[alpha];
    double[] gains =
        structure.bins().sum(mark -> growth == 0 ? 1 : Math.exp(growth * mark.excess()));
    OffspringDelays offspring =
        new OffspringDelays(
            waits,
            branching,
            law -> unit(values) * structure.bins().exposure(gains, law),
            () -> waits.length * Math.log(unit(values)) + delays.jointLogPrior(values));
    delays.update(offspring, moves);
    moves.gamma(
        branching,
        waits.length,
        offspring.exposure().applyAsDouble(delays.delays(values)),
        () -> delays.jointLogPrior(values));
  }

  /** The offspring of an event at the threshold, for a branching ratio of 1. */
  private double unit(double[] values) {
    return delays.unit(
        values, scale == null ? 1 : new GutenbergRichter(scale, values[b]).meanGain(values[alpha]));
  }

  private void updateMagnitudes(
      MagnitudeScale known, BranchingStructure structure, int children, ParameterMoves moves) {
    double[] values = moves.values;
    ExposureBins bins = structure.bins();
    Delays law = delays.delays(values);
    double[] shares =
        IntStream.range(0, bins.times.length).mapToDouble(bin -> bins.share(bin, law)).toArray();
    double[] weights = new double[(int) ((known.cap() - known.threshold()) / MAGNITUDE_STEP) + 2];
    double[] moments = new double[weights.length];
    double parents = 0;
    for (EventNode node : structure.nodes()) {
      int cell = Math.min(weights.length - 1, (int) (node.mark.excess() / MAGNITUDE_STEP));
      double weight = node.count * shares[bins.of[node.index]];
      weights[cell] += weight;
      moments[cell] += weight * node.mark.excess();
      parents += node.parent == null ? 0 : node.parent.mark.excess();
    }
    double parentExcess = parents;
    ToDoubleFunction<GutenbergRichter> magnitudes = structure.magnitudes();
    DoubleSupplier exposure =
        () -> {
          double sum = 0;
          for (int cell = 0; cell < weights.length; cell++) {
            sum +=
                weights[cell] > 0
                    ? weights[cell] * Math.exp(values[alpha] * moments[cell] / weights[cell])
                    : 0;
          }
          return unit(values) * sum;
        };
    DoubleSupplier rest =
        () ->
            children * Math.log(unit(values))
                + values[alpha] * parentExcess
                + delays.jointLogPrior(values)
                + magnitudes.applyAsDouble(new GutenbergRichter(known, values[b]));
    moves.sliceWithScale(alpha, branching, children, exposure, rest);
    moves.sliceWithScale(b, branching, children, exposure, rest);
  }
}
