package io.hawkwatch.model;

import io.hawkwatch.event.Interval;
import io.hawkwatch.event.PartialGap;
import io.hawkwatch.event.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The log-likelihood of a window's event times, with parents summed out, in time linear in the
 * number of events. It keeps work arrays, so one instance serves one thread.
 *
 * <p>Gaps cut the window into observed stretches. Each adds {@code sum of log intensity} at its
 * events less the compensator, and a {@link GapFiller} carries the excitation from one stretch to
 * the next. In a partial gap the compensator counts only the events large enough to be recorded,
 * and the smaller ones are imputed as a steady inflow of their expected productivity.
 */
public final class Likelihood {
  /** Rates are multiplied in blocks of this many for each logarithm. */
  private static final int LOG_BLOCK = 16;

  private static final int CHUNK = 256;
  private static final int SHORT_WINDOW = 2000;

  /** Events this much above a partial gap's level are too rare to be expected in it. */
  static final double USUAL_RANGE = 1.5;

  private final Window window;
  private final Loops loops;
  private final List<Stretch> stretches = new ArrayList<>();
  private final double[] waits;
  private final double[] tapers;
  private final double[] productivities;
  private final double[] rates;
  private final double spacing;
  private double[] base = new double[0];
  private double[] decays = new double[0];

  /** Supplies what happened inside a gap. */
  public interface GapFiller {
    /** Treats gaps as holding no events. */
    GapFiller EMPTY =
        (index, gap, process, excitation) -> {
          excitation.advance(gap.length());
          return true;
        };

    /** Moves the excitation from the gap's start to its end; false rules the parameters out. */
    boolean fill(int index, Interval gap, Hawkes process, Excitation excitation);
  }

  /**
   * The rows {@code [begin, end)}, which lie between two times, after the gap with this index or
   * after none if it is -1.
   */
  private record Stretch(
      double from, double to, int begin, int end, int gap, @Nullable PartialGap partial) {}

  public Likelihood(Window window) {
    // A short window with no magnitudes is fitted before the vector loops would be compiled.
    this(
        window,
        window.times().length < SHORT_WINDOW
                && Arrays.stream(window.excess()).allMatch(excess -> excess == 0)
            ? Loops.SCALAR
            : Loops.BEST);
  }

  Likelihood(Window window, Loops loops) {
    this.window = window;
    this.loops = loops;
    double[] times = window.times();
    waits = new double[times.length];
    tapers = new double[times.length];
    productivities = new double[times.length];
    rates = new double[times.length];
    spacing = window.span().length() / (window.events() + 1);
    double from = window.span().from();
    add(new Stretch(window.first() > 0 ? times[0] : from, from, 0, window.first(), -1, null));
    List<Interval> gaps = window.gaps();
    for (int gap = -1; gap < gaps.size(); gap++) {
      addObserved(
          gap < 0 ? from : gaps.get(gap).to(),
          gap + 1 < gaps.size() ? gaps.get(gap + 1).from() : window.span().to(),
          gap);
    }
  }

  public double of(Hawkes process, GapFiller filler) {
    Excitation excitation = new Excitation(process.kernel());
    prepare(process, excitation.mixture);
    double wholeYield = 0;
    for (double yield : excitation.mixture.yields) {
      wholeYield += yield;
    }
    cross(stretches.get(0), excitation);
    double total = 0;
    for (int index = 1; index < stretches.size(); index++) {
      Stretch stretch = stretches.get(index);
      if (stretch.gap >= 0
          && !filler.fill(stretch.gap, window.gaps().get(stretch.gap), process, excitation)) {
        return Double.NEGATIVE_INFINITY;
      }
      double expected = process.background().integral(stretch.from, stretch.to);
      double recorded = 1;
      double length = stretch.to - stretch.from;
      double inflow = 0;
      if (stretch.partial != null && process.magnitudes() != null && length > 0) {
        double level = stretch.partial.level();
        Stride stride = new Stride(process.kernel(), length);
        inflow =
            process.productivityBelow(level)
                * stride.cascade(
                    expected + stride.expected(excitation),
                    process.productivityBelow(level + USUAL_RANGE))
                / length;
        recorded = process.magnitudes().survival(level);
        if (stretch.begin == stretch.end) {
          // Most partial gaps are seconds long and empty, and the stride alone can cross them.
          total -=
              recorded
                  * (expected + stride.expected(excitation) + stride.inside() * inflow * length);
          stride.take(excitation, inflow * length);
          continue;
        }
        for (int row = stretch.begin; row < stretch.end; row++) {
          rates[row] += inflow * wholeYield;
        }
        // Measured from where the inflow would settle them, the sums decay as they do without it.
        excitation.addSteady(-inflow);
      }
      expected += excitation.remaining();
      expected +=
          wholeYield * (cross(stretch, excitation) + inflow * length) - excitation.remaining();
      if (inflow > 0) {
        excitation.addSteady(inflow);
      }
      total -= recorded * expected;
      total += sumOfLogs(stretch.begin, stretch.end);
    }
    return total;
  }

  /** Cuts the time between two gaps at the ends of its partial gaps. */
  private void addObserved(double from, double to, int gap) {
    double reached = from;
    int before = gap;
    for (PartialGap partial : window.partialGaps()) {
      if (partial.span().to() > from && partial.span().from() < to) {
        // Even an empty stretch is needed here, for the shock that begins the window.
        double start = Math.max(from, partial.span().from());
        if (start > reached || reached == from) {
          addUpTo(reached, start, before, null);
          before = -1;
        }
        reached = Math.min(to, partial.span().to());
        addUpTo(start, reached, -1, partial);
      }
    }
    addUpTo(reached, to, before, null);
  }

  private void addUpTo(double from, double to, int gap, @Nullable PartialGap partial) {
    int begin = stretches.get(stretches.size() - 1).end;
    int end = begin;
    while (end < waits.length && window.times()[end] <= to) {
      end++;
    }
    add(new Stretch(from, to, begin, end, gap, partial));
  }

  private void add(Stretch stretch) {
    stretches.add(stretch);
    for (int row = stretch.begin; row < stretch.end; row++) {
      waits[row] =
          Math.max(
              0,
              window.times()[row]
                  - (row == stretch.begin ? stretch.from : window.times()[row - 1]));
    }
  }

  private void prepare(Hawkes process, ExponentialMixture mixture) {
    if (mixture.base.length > 1 && !Arrays.equals(base, mixture.base)) {
      base = mixture.base;
      decays = new double[Math.multiplyExact(waits.length, base.length)];
      double[] row = new double[base.length];
      for (int i = 0; i < waits.length; i++) {
        Loops.SCALAR.exp(base, -waits[i], row, 0, row.length);
        System.arraycopy(row, 0, decays, i * row.length, row.length);
      }
    }
    process.background().rates(window.times(), rates);
    exp(waits, -mixture.shift, tapers);
    Productivity productivity = process.productivity();
    if (productivity.alpha() == 0) {
      Arrays.fill(productivities, 1);
    } else {
      exp(window.excess(), productivity.alpha(), productivities);
    }
    double[] counts = window.counts();
    double scale = productivity.scale();
    for (int i = 0; i < counts.length; i++) {
      productivities[i] *= scale * counts[i];
    }
    for (Productivity.Shock shock : productivity.shocks()) {
      productivities[window.row(shock.time(), shock.excess())] = shock.productivity();
    }
  }

  private void exp(double[] in, double factor, double[] out) {
    for (int from = 0; from < in.length; from += CHUNK) {
      loops.exp(in, factor, out, from, Math.min(in.length, from + CHUNK));
    }
  }

  /**
   * Carries the excitation over a stretch, completes its rates, and returns its total productivity.
   */
  private double cross(Stretch stretch, Excitation excitation) {
    double[] sums = excitation.sums;
    double[] weights = excitation.mixture.weights;
    double total = 0;
    if (sums.length == 1) {
      double sum = sums[0];
      double weight = weights[0];
      for (int i = stretch.begin; i < stretch.end; i++) {
        sum *= tapers[i];
        rates[i] += weight * sum;
        sum += productivities[i];
        total += productivities[i];
      }
      sums[0] = sum;
    } else {
      loops.excite(
          decays, tapers, productivities, weights, sums, rates, stretch.begin, stretch.end);
      for (int i = stretch.begin; i < stretch.end; i++) {
        total += productivities[i];
      }
    }
    excitation.decay(
        stretch.to
            - (stretch.end > stretch.begin ? window.times()[stretch.end - 1] : stretch.from));
    return total;
  }

  /**
   * Rates are taken relative to the mean rate, so a block's product stays in range on any time
   * scale.
   */
  private double sumOfLogs(int begin, int end) {
    double total = -(end - begin) * Math.log(spacing);
    int i = begin;
    for (; i + LOG_BLOCK <= end; i += LOG_BLOCK) {
      double product = 1;
      for (int j = i; j < i + LOG_BLOCK; j += 2) {
        product *= (rates[j] * spacing) * (rates[j + 1] * spacing);
      }
      total += product > 1e-290 && product < 1e290 ? Math.log(product) : eachLog(i, i + LOG_BLOCK);
    }
    return total + eachLog(i, end);
  }

  private double eachLog(int begin, int end) {
    double total = 0;
    for (int i = begin; i < end; i++) {
      total += Math.log(rates[i] * spacing);
    }
    return total;
  }
}
