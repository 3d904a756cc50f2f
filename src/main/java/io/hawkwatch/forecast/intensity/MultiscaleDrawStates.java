package io.hawkwatch.forecast.intensity;

import io.hawkwatch.event.Interval;
import io.hawkwatch.inference.ImputedEvents;
import io.hawkwatch.model.marks.Mark;
import io.hawkwatch.model.multiscale.MultiscaleHawkes;
import io.hawkwatch.model.multiscale.MultiscaleTerms;
import io.hawkwatch.simulation.MultiscaleSimulator;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The states of a multiscale model's draws. The observed events' sums are the same in every draw,
 * so they are kept once.
 */
final class MultiscaleDrawStates implements DrawStates {
  private static final MultiscaleSimulator[] NO_PERIODS = {};

  final List<MultiscaleHawkes> processes;
  final MultiscaleTerms terms;
  final double[] observed;
  double now;

  /** The process whose weights are the sums of the draws'. */
  private final MultiscaleHawkes total;

  /** The draws' weights by term and then by draw, so that one loop serves them all. */
  private final double[][] byTerm;

  /** The sums of each draw's imputed events; empty until there is a gap. */
  private double[][] imputed = {};

  /** The level was at the usual rate at this time, which no event precedes. */
  private double origin;

  /** Work space, which describes the span from {@code stepFrom} to {@code stepTo}. */
  private final double[] kept;

  private final double[] exposures;
  private double stepFrom = Double.NaN;
  private double stepTo;

  /** The simulators of the last forecast, which every draw asks for in turn. */
  private MultiscaleSimulator[] periods = NO_PERIODS;

  private double[] periodEnds = {};

  /** Starts at {@code now} with no events, after a level that began at {@code origin} or now. */
  MultiscaleDrawStates(List<MultiscaleHawkes> processes, double origin, double now) {
    this.processes = processes;
    this.now = now;
    this.origin = now;
    terms = processes.get(0).terms();
    total =
        new MultiscaleHawkes(
            terms,
            IntStream.range(0, terms.size())
                .mapToDouble(term -> processes.stream().mapToDouble(it -> it.weights()[term]).sum())
                .toArray());
    byTerm = new double[terms.size()][];
    Arrays.setAll(
        byTerm, term -> processes.stream().mapToDouble(it -> it.weights()[term]).toArray());
    observed = terms.start();
    kept = new double[observed.length];
    exposures = new double[observed.length];
    beginBy(origin);
  }

  private MultiscaleDrawStates(MultiscaleDrawStates original) {
    processes = original.processes;
    terms = original.terms;
    total = original.total;
    byTerm = original.byTerm;
    now = original.now;
    origin = original.origin;
    observed = original.observed.clone();
    imputed = Arrays.stream(original.imputed).map(double[]::clone).toArray(double[][]::new);
    kept = new double[observed.length];
    exposures = new double[observed.length];
  }

  @Override
  public int size() {
    return processes.size();
  }

  @Override
  public DrawState get(int draw) {
    return new MultiscaleDrawState(this, draw);
  }

  @Override
  public DrawStates copy() {
    return new MultiscaleDrawStates(this);
  }

  @Override
  public void add(double when, Mark mark, double count, double age) {
    if (age == 0) {
      terms.add(observed, count);
    } else {
      beginBy(when);
      addEarlier(observed, when, now, count);
    }
  }

  @Override
  public void inject(int draw, ImputedEvents events, int[] indices, double time) {
    if (imputed.length == 0) {
      imputed = new double[size()][observed.length];
    }
    for (int index : indices) {
      addEarlier(imputed[draw], events.times()[index], time, events.productivities()[index]);
    }
  }

  @Override
  public double advance(double from, double to, double level, double @Nullable [] counts) {
    step(from, to);
    double expected = expectedInStep();
    for (int draw = 0; counts != null && draw < size(); draw++) {
      counts[draw] += expectedInStep(draw, 0, observed.length);
    }
    decay(observed);
    for (double[] sums : imputed) {
      decay(sums);
    }
    now = to;
    periods = NO_PERIODS;
    return expected;
  }

  @Override
  public void expected(double span, double[] counts) {
    step(now, now + span);
    for (int draw = 0; draw < size(); draw++) {
      counts[draw] += expectedInStep(draw, 0, terms.kernelTerms());
    }
  }

  @Override
  public double expectedTotal(double time, double span) {
    step(time, time + span);
    return expectedInStep();
  }

  @Override
  public double intensity(double time) {
    double level = total.level(observed);
    double excitation = total.excitation(observed);
    for (int draw = 0; draw < imputed.length; draw++) {
      level += processes.get(draw).level(imputed[draw]);
      excitation += imputedRate(draw);
    }
    return terms.cycle().rate(time) * level + excitation;
  }

  @Override
  public IntensityReading read(double time, double ahead, int category) {
    step(time, time + ahead);
    double cycle = terms.cycle().rate(time + ahead);
    double[] backgrounds = new double[size()];
    double[] intensities = new double[size()];
    for (int draw = 0; draw < backgrounds.length; draw++) {
      double[] sums = sums(draw);
      decay(sums);
      backgrounds[draw] = cycle * processes.get(draw).level(sums);
      intensities[draw] = backgrounds[draw] + processes.get(draw).excitation(sums);
    }
    return new IntensityReading(backgrounds, intensities);
  }

  @Override
  public void rates(
      double time, Mark event, double[] immigrants, double[] children, double[] unobserved) {
    double cycle = terms.cycle().rate(time);
    weigh(observed, terms.kernelTerms(), observed.length, immigrants);
    weigh(observed, 0, terms.kernelTerms(), children);
    Arrays.fill(unobserved, 0);
    for (int draw = 0; draw < imputed.length; draw++) {
      immigrants[draw] += processes.get(draw).level(imputed[draw]);
      unobserved[draw] = imputedRate(draw);
    }
    for (int draw = 0; draw < immigrants.length; draw++) {
      immigrants[draw] *= cycle;
    }
  }

  @Override
  public double expectedFromGaps(double span) {
    step(now, now + span);
    double expected = 0;
    for (int draw = 0; draw < imputed.length; draw++) {
      expected += expectedInStep(processes.get(draw), imputed[draw], 0, terms.kernelTerms());
    }
    return expected;
  }

  @Override
  public ChildRate childRates(double[] weights) {
    double[] mixed = new double[terms.size()];
    for (int draw = 0; draw < weights.length; draw++) {
      double[] own = processes.get(draw).weights();
      for (int term = 0; term < terms.kernelTerms(); term++) {
        mixed[term] += weights[draw] * own[term];
      }
    }
    MultiscaleHawkes mixture = new MultiscaleHawkes(terms, mixed);
    return (when, parent, delay, child) -> mixture.childRate(delay);
  }

  /** One draw's background now, where the cycle is 1. */
  double level(int draw) {
    MultiscaleHawkes process = processes.get(draw);
    return process.level(observed) + (imputed.length == 0 ? 0 : process.level(imputed[draw]));
  }

  double imputedRate(int draw) {
    return imputed.length == 0 ? 0 : processes.get(draw).excitation(imputed[draw]);
  }

  /** The immigrants that one draw expects up to a later time, while no event comes. */
  double immigrants(int draw, double to) {
    step(now, to);
    return expectedInStep(draw, terms.kernelTerms(), observed.length);
  }

  /** A copy of one draw's sums, of observed and imputed events together. */
  double[] sums(int draw) {
    double[] sums = observed.clone();
    for (int term = 0; imputed.length > 0 && term < sums.length; term++) {
      sums[term] += imputed[draw][term];
    }
    return sums;
  }

  /** The simulators of the consecutive periods from now to each of some rising ends. */
  MultiscaleSimulator[] periods(double[] ends) {
    if (periods.length == 0 || !Arrays.equals(ends, periodEnds)) {
      periodEnds = ends.clone();
      periods = new MultiscaleSimulator[ends.length];
      Arrays.setAll(
          periods,
          period ->
              new MultiscaleSimulator(
                  terms, new Interval(period == 0 ? now : ends[period - 1], ends[period])));
    }
    return periods;
  }

  /** Writes each draw's weighted sum of the terms in {@code [from, to)}. */
  private void weigh(double[] sums, int from, int to, double[] out) {
    Arrays.fill(out, 0);
    for (int term = from; term < to; term++) {
      double[] weights = byTerm[term];
      double sum = sums[term];
      for (int draw = 0; draw < out.length; draw++) {
        out[draw] += weights[draw] * sum;
      }
    }
  }

  /** Moves the level's beginning back to a time, if that is earlier. */
  private void beginBy(double time) {
    if (time < origin) {
      step(origin, now);
      double[] before = kept.clone();
      step(time, now);
      for (int term = terms.kernelTerms(); term < observed.length; term++) {
        double faded = terms.basis().usualRate() * (before[term] - kept[term]);
        observed[term] = Math.max(0, observed[term] - faded);
      }
      origin = time;
    }
  }

  private void addEarlier(double[] sums, double when, double time, double count) {
    step(when, time);
    for (int term = 0; term < sums.length; term++) {
      sums[term] += count * terms.decay(term) * kept[term];
    }
  }

  private void step(double from, double to) {
    if (from != stepFrom || to != stepTo) {
      terms.step(from, Math.max(from, to), kept, exposures);
      stepFrom = from;
      stepTo = to;
    }
  }

  private void decay(double[] sums) {
    for (int term = 0; term < sums.length; term++) {
      /* Denormal numbers are slow. */
      sums[term] = sums[term] < 1e-200 ? 0 : sums[term] * kept[term];
    }
  }

  private double expectedInStep() {
    double expected = expectedInStep(total, observed, 0, observed.length);
    for (int draw = 0; draw < imputed.length; draw++) {
      expected += expectedInStep(processes.get(draw), imputed[draw], 0, observed.length);
    }
    return expected;
  }

  private double expectedInStep(int draw, int from, int to) {
    MultiscaleHawkes process = processes.get(draw);
    return expectedInStep(process, observed, from, to)
        + (imputed.length == 0 ? 0 : expectedInStep(process, imputed[draw], from, to));
  }

  private double expectedInStep(MultiscaleHawkes process, double[] sums, int from, int to) {
    double[] weights = process.weights();
    double expected = 0;
    for (int term = from; term < to; term++) {
      expected += weights[term] * sums[term] * exposures[term];
    }
    return expected;
  }
}
