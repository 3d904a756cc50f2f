package io.hawkwatch.forecast.intensity;

import io.hawkwatch.inference.ImputedEvents;
import io.hawkwatch.model.Excitation;
import io.hawkwatch.model.Excitations;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.model.HawkesDraws;
import io.hawkwatch.model.TimeStep;
import io.hawkwatch.model.marks.Mark;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The states of processes whose delays are a sum of exponentials. Their caches lie side by side, so
 * a step is a few long loops.
 */
final class PlainDrawStates implements DrawStates {
  /**
   * A draw is subcritical only within its fitted span. Beyond that, missed events could multiply
   * without end, so at most this many excite for each that the background and the observed events
   * cause.
   */
  private static final double MOST_MULTIPLIED = 1e4;

  private static final double[] NONE = {};
  private static final PlainDrawState[] NO_VIEWS = {};

  final HawkesDraws processes;
  final Excitations observed;
  @Nullable Excitations unobserved;
  @Nullable Excitations fromGaps;

  /** These three are made when first needed, because many copies are only ever kept. */
  private PlainDrawState[] views = NO_VIEWS;

  private double[] productivities = NONE;
  private double[] densities = NONE;

  PlainDrawStates(HawkesDraws processes) {
    this(processes, new Excitations(processes));
  }

  private PlainDrawStates(HawkesDraws processes, Excitations observed) {
    this.processes = processes;
    this.observed = observed;
  }

  @Override
  public int size() {
    return processes.size();
  }

  @Override
  public DrawState get(int draw) {
    if (views.length == 0) {
      views =
          IntStream.range(0, size())
              .mapToObj(each -> new PlainDrawState(this, each))
              .toArray(PlainDrawState[]::new);
    }
    return views[draw];
  }

  @Override
  public DrawStates copy() {
    PlainDrawStates copy = new PlainDrawStates(processes, observed.copy());
    copy.unobserved = unobserved == null ? null : unobserved.copy();
    copy.fromGaps = fromGaps == null ? null : fromGaps.copy();
    return copy;
  }

  @Override
  public void add(double when, Mark mark, double count, double age) {
    observed.add(productivities(when, mark), count, age);
  }

  @Override
  public void inject(int draw, ImputedEvents events, int[] indices, double now) {
    Excitation imputed = new Excitation(processes.get(draw).kernel());
    for (int index : indices) {
      imputed.add(events.productivities()[index], now - events.times()[index]);
    }
    fromGaps = fromGaps == null ? new Excitations(processes) : fromGaps;
    for (Excitations caches : List.of(fromGaps, unobserved())) {
      Excitation cache = caches.get(draw);
      cache.add(imputed);
      caches.set(draw, cache);
    }
  }

  @Override
  public double advance(double from, double to, double level, double @Nullable [] counts) {
    if (fromGaps != null) {
      fromGaps.advance(to - from);
    }
    if (level == 0 && counts == null) {
      return processes.immigrants(from, to) + decay(to - from);
    }
    double sum = 0;
    for (int draw = 0; draw < size(); draw++) {
      double expected =
          level == 0
              ? processes.get(draw).background().integral(from, to)
              : advanceIncomplete(draw, from, to, level);
      sum += expected;
      if (counts != null) {
        counts[draw] += expected;
      }
    }
    if (level > 0) {
      return sum;
    } else if (counts != null) {
      expected(to - from, counts);
    }
    return sum + decay(to - from);
  }

  @Override
  public void expected(double span, double[] counts) {
    observed.expected(span, counts);
    if (unobserved != null) {
      unobserved.expected(span, counts);
    }
  }

  @Override
  public double expectedTotal(double now, double span) {
    return processes.immigrants(now, now + span)
        + observed.expectedTotal(span)
        + (unobserved == null ? 0 : unobserved.expectedTotal(span));
  }

  @Override
  public double intensity(double now) {
    double sum = observed.totalRate() + (unobserved == null ? 0 : unobserved.totalRate());
    for (int draw = 0; draw < size(); draw++) {
      sum += processes.background(draw, now);
    }
    return sum;
  }

  @Override
  public IntensityReading read(double now, double ahead, int category) {
    double[] backgrounds = new double[size()];
    Arrays.setAll(backgrounds, draw -> processes.background(draw, now + ahead));
    double[] intensities = backgrounds.clone();
    observed.addRates(ahead, intensities);
    if (unobserved != null) {
      unobserved.addRates(ahead, intensities);
    }
    return new IntensityReading(backgrounds, intensities);
  }

  @Override
  public void rates(
      double now, Mark event, double[] immigrants, double[] children, double[] imputed) {
    for (int draw = 0; draw < immigrants.length; draw++) {
      immigrants[draw] = processes.background(draw, now);
      children[draw] = observed.rate(draw);
      imputed[draw] = unobservedRate(draw);
    }
  }

  @Override
  public double expectedFromGaps(double span) {
    return fromGaps == null ? 0 : fromGaps.expectedTotal(span);
  }

  @Override
  public ChildRate childRates(double[] weights) {
    return (when, parent, delay, child) -> childRate(when, parent, delay, weights);
  }

  private double childRate(double when, Mark parent, double delay, double[] weights) {
    double[] strengths = productivities(when, parent);
    processes.densities(delay, densities);
    double sum = 0;
    for (int draw = 0; draw < weights.length; draw++) {
      sum += weights[draw] * strengths[draw] * densities[draw];
    }
    return sum;
  }

  double unobservedRate(int draw) {
    return unobserved == null ? 0 : unobserved.rate(draw);
  }

  private double decay(double span) {
    return observed.advance(span) + (unobserved == null ? 0 : unobserved.advance(span));
  }

  /** The events that the network misses take their expected number, and excite like any others. */
  private double advanceIncomplete(int draw, double from, double to, double level) {
    Hawkes process = processes.get(draw);
    TimeStep timeStep = new TimeStep(process.kernel(), to - from);
    Excitation seen = observed.get(draw);
    Excitation missed = unobserved().get(draw);
    double productivity = process.productivityBelow(level);
    double fromSeen = process.background().integral(from, to) + timeStep.expected(seen);
    double expected = timeStep.withOffspring(fromSeen + timeStep.expected(missed), productivity);
    timeStep.advance(seen, 0);
    timeStep.advance(missed, Math.min(expected, MOST_MULTIPLIED * fromSeen) * productivity);
    observed.set(draw, seen);
    unobserved().set(draw, missed);
    return expected;
  }

  private double[] productivities(double when, Mark mark) {
    if (productivities.length == 0) {
      productivities = new double[size()];
      densities = new double[size()];
    }
    processes.productivities(when, mark.excess(), productivities);
    return productivities;
  }

  private Excitations unobserved() {
    if (unobserved == null) {
      unobserved = new Excitations(processes);
    }
    return unobserved;
  }
}
