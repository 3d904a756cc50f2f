package io.hawkwatch.fit;

import io.hawkwatch.forecast.intensity.PosteriorProcesses;
import io.hawkwatch.inference.IntervalEstimate;
import io.hawkwatch.inference.ModelContext;
import io.hawkwatch.inference.SamplerOutput;
import io.hawkwatch.inference.latent.LatentModel;
import io.hawkwatch.model.magnitude.MagnitudeScale;
import io.hawkwatch.model.marks.Channel;
import io.hawkwatch.model.marks.Delays;
import io.hawkwatch.model.marks.Mark;
import io.hawkwatch.model.marks.MarkedHawkes;
import io.hawkwatch.model.marks.MutualExcitation;
import io.hawkwatch.presets.Presets;
import io.hawkwatch.records.Band;
import io.hawkwatch.records.CategoryMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sums a posterior's draws up as bands, and as the matrix of who excites whom. */
final class PosteriorCurves {
  private static final int POINTS = 64;
  private static final int MAGNITUDES = 24;

  /**
   * Delays are shown up to where this share is left, on a geometric scale if that is so many times
   * the delay of the first tenth.
   */
  private static final double TAIL = 0.01;

  private static final double HEAVY = 100;

  private final List<MarkedHawkes> processes;
  private final ModelContext context;
  private final double level;

  PosteriorCurves(PosteriorProcesses processes, double level) {
    this.processes = processes.marked();
    context = processes.posterior().context();
    this.level = level;
  }

  /** Null unless the model has latent parents. */
  @Nullable List<Band> bands(double largestExcess) {
    if (processes.isEmpty()) {
      return null;
    }
    double length = context.span().length();
    List<Band> bands = new ArrayList<>();
    if (context.zone() == null) {
      bands.add(
          band(
              "background",
              null,
              steps(length / POINTS / 2, length - length / POINTS / 2, POINTS),
              (process, days) -> process.background().rate(context.span().from() + days)));
    }
    MagnitudeScale scale = context.magnitudes();
    if (processes.get(0).categories() == 1
        && processes.get(0).channels().get(0) instanceof Channel.Scaled) {
      boolean varies = processes.get(0).channels().size() > 1;
      double[] delays = delays(Mark.of(largestExcess / 2));
      for (double excess :
          varies ? new double[] {0, largestExcess / 2, largestExcess} : new double[1]) {
        Mark parent = Mark.of(excess);
        bands.add(
            band(
                "delay",
                scale != null && varies
                    ? Double.valueOf(Math.rint(100 * (scale.threshold() + excess)) / 100)
                    : null,
                delays,
                (process, delay) -> mix(process, parent, law -> law.density(delay))));
      }
    }
    if (scale != null) {
      bands.add(
          band(
              "productivity",
              null,
              steps(scale.threshold(), scale.threshold() + Math.max(1, largestExcess), MAGNITUDES),
              (process, magnitude) -> offspring(process, Mark.of(scale.excess(magnitude)))));
    }
    return bands.isEmpty() ? null : bands;
  }

  /** Null unless the model is multivariate. */
  @Nullable CategoryMatrix matrix(SamplerOutput fit) {
    List<String> names = context.categories();
    if (names.isEmpty()) {
      return null;
    }
    LatentModel latentModel = Presets.named(context.model()).latentModel(context);
    List<MutualExcitation> draws =
        processes.stream()
            .map(process -> Objects.requireNonNull(process.triggers().mutual()))
            .toList();
    List<double[]> stationary =
        IntStream.range(0, draws.size())
            .mapToObj(
                draw ->
                    draws.get(draw).stationary(latentModel.rates(fit.posterior().draws()[draw])))
            .toList();
    return new CategoryMatrix(
        names,
        names.stream()
            .map(
                source ->
                    names.stream()
                        .map(
                            target ->
                                IntervalEstimate.of(
                                    Arrays.stream(
                                            fit.chains()[
                                                fit.names()
                                                    .indexOf("branching." + source + "." + target)])
                                        .flatMapToDouble(Arrays::stream)
                                        .toArray(),
                                    level))
                        .toList())
            .toList(),
        IntStream.range(0, names.size())
            .mapToObj(
                category ->
                    IntervalEstimate.of(
                        stationary.stream()
                            .mapToDouble(rates -> Math.abs(rates[category]))
                            .toArray(),
                        level))
            .toList());
  }

  private Band band(
      String of,
      @Nullable Double magnitude,
      double[] at,
      ToDoubleBiFunction<MarkedHawkes, Double> curve) {
    return new Band(
        of,
        magnitude,
        Arrays.stream(at).boxed().toList(),
        Arrays.stream(at)
            .mapToObj(
                point ->
                    IntervalEstimate.of(
                        processes.stream()
                            .mapToDouble(process -> curve.applyAsDouble(process, point))
                            .toArray(),
                        level))
            .toList());
  }

  private double[] delays(Mark parent) {
    double last = quantile(parent, TAIL);
    if (last < HEAVY * quantile(parent, 0.9)) {
      return steps(last / POINTS / 2, last, POINTS);
    }
    return Arrays.stream(steps(Math.log(quantile(parent, 0.98)), Math.log(last), POINTS))
        .map(Math::exp)
        .toArray();
  }

  /** The delay, at most the span, that a share of children exceed in the median draw. */
  private double quantile(Mark parent, double later) {
    double low = Math.log(1e-9 * context.spacing());
    double high = Math.log(context.span().length());
    while (high - low > 0.01) {
      double delay = Math.exp((low + high) / 2);
      long longer =
          processes.stream()
              .filter(process -> mix(process, parent, law -> law.survival(delay)) > later)
              .count();
      if (2 * longer > processes.size()) {
        low = Math.log(delay);
      } else {
        high = Math.log(delay);
      }
    }
    return Math.exp(high);
  }

  /** Averages over the channels, by the parent's offspring through each. */
  private static double mix(MarkedHawkes process, Mark parent, ToDoubleFunction<Delays> measure) {
    double total = offspring(process, parent);
    return process.channels().stream()
        .mapToDouble(
            channel ->
                (total > 0 ? channel.offspring(parent) / total : 1.0 / process.channels().size())
                    * measure.applyAsDouble(((Channel.Scaled) channel).delays()))
        .sum();
  }

  private static double offspring(MarkedHawkes process, Mark parent) {
    return process.channels().stream().mapToDouble(channel -> channel.offspring(parent)).sum();
  }

  private static double[] steps(double first, double last, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> first + (last - first) * i / (count - 1))
        .toArray();
  }
}
