package io.hawkwatch.forecast;

import io.hawkwatch.event.Interval;
import io.hawkwatch.inference.Frame;
import io.hawkwatch.inference.Imputed;
import io.hawkwatch.inference.Posterior;
import io.hawkwatch.model.Blindness;
import io.hawkwatch.model.Excitation;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.model.Stride;
import io.hawkwatch.simulation.CountSimulator;
import io.hawkwatch.simulation.Draws;
import io.hawkwatch.simulation.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The intensity cache under each of a posterior's draws, at one moment. Excitation from imputed
 * events is kept apart from that of observed ones, so that attribution can tell them apart.
 */
public final class Ensemble {
  private final Posterior posterior;
  private final List<Hawkes> processes;
  private final Excitation[] observed;
  private Excitation @Nullable [] unobserved;

  /** The part of that which comes from whole gaps, and not from events too small to be heard. */
  private Excitation @Nullable [] fromGaps;

  private double time;
  private Blindness blindness;
  private double recorded;
  private Sequences sequences = Sequences.NONE;

  /** Starts at {@code time} with no events but those that the posterior imputed before it. */
  public Ensemble(Posterior posterior, List<Hawkes> processes, double time) {
    this(
        posterior,
        processes,
        fresh(processes),
        null,
        time,
        new Blindness(posterior.frame().network()));
    for (Posterior.Gap gap : posterior.gaps()) {
      inject(gap, Double.NEGATIVE_INFINITY);
    }
  }

  private Ensemble(
      Posterior posterior,
      List<Hawkes> processes,
      Excitation[] observed,
      Excitation @Nullable [] unobserved,
      double time,
      Blindness blindness) {
    this.blindness = blindness;
    this.posterior = posterior;
    this.processes = processes;
    this.observed = observed;
    this.unobserved = unobserved;
    this.time = time;
  }

  public Ensemble copy() {
    Ensemble copy =
        new Ensemble(
            posterior,
            processes,
            copies(observed),
            unobserved == null ? null : copies(unobserved),
            time,
            blindness);
    copy.recorded = recorded;
    copy.fromGaps = fromGaps == null ? null : copies(fromGaps);
    copy.sequences = sequences;
    return copy;
  }

  public double time() {
    return time;
  }

  public int size() {
    return observed.length;
  }

  public Hawkes process(int draw) {
    return processes.get(draw);
  }

  /**
   * Adds an observed event that happens now.
   *
   * @return false if it is so small that it is itself among those that are imputed
   */
  public boolean add(double excess) {
    if (!blindness.records(time, excess)) {
      return false;
    }
    sequences = sequences.saw(this);
    if (excess >= Sequence.LEAST_EXCESS
        && !posterior.frame().shocks().contains(new Frame.Shock(time, excess))) {
      sequences = sequences.following(process(0), time, excess);
    }

    for (int draw = 0; draw < observed.length; draw++) {
      observed[draw].add(process(draw).productivity().of(time, excess));
    }
    blindness = blindness.after(time, excess);
    return true;
  }

  /** Adds observed events from an earlier time. */
  public void addEarlier(double when, double excess, double count) {
    excite(when, excess, count);
    blindness = blindness.after(when, excess);
  }

  /** Adds a multiple of an earlier event's productivity to the cache. */
  void excite(double when, double excess, double count) {
    for (int draw = 0; draw < observed.length; draw++) {
      observed[draw].add(count * process(draw).productivity().of(when, excess), time - when);
    }
  }

  /**
   * Moves on to a later time with no event observed on the way. Gaps that the posterior imputed
   * take its events, and newer ones are simulated.
   *
   * @param gaps in order and apart
   * @return the events that were expected outside the gaps, and large enough to be sure of being
   *     recorded
   */
  public double advance(double to, List<Interval> gaps) {
    return advance(to, gaps, new double[observed.length]);
  }

  /** Advances, and also adds to {@code counts} the events that each draw expected. */
  public double advance(double to, List<Interval> gaps, double[] counts) {
    double expected = 0;
    int next = gaps.size();
    while (next > 0 && gaps.get(next - 1).to() > time) {
      next--;
    }
    for (; next < gaps.size() && gaps.get(next).from() < to && time < to; next++) {
      expected += decay(gaps.get(next).from(), counts);
      cross(new Interval(time, Math.min(to, gaps.get(next).to())));
    }
    return expected + decay(to, counts);
  }

  public double background(int draw) {
    return process(draw).background().rate(time);
  }

  public double observedRate(int draw) {
    return observed[draw].rate();
  }

  public double unobservedRate(int draw) {
    return unobserved == null ? 0 : unobserved[draw].rate();
  }

  public double intensity(int draw) {
    return background(draw) + observedRate(draw) + unobservedRate(draw);
  }

  /** The share of the intensity that comes from the imputed events of whole gaps. */
  public double gapShare() {
    double sum = 0;
    for (int draw = 0; fromGaps != null && draw < observed.length; draw++) {
      sum += fromGaps[draw].rate() / intensity(draw);
    }
    return Math.min(1, sum / observed.length);
  }

  /** The same share of the events {@link #expected} in the next {@code span} days. */
  public double gapShare(double span) {
    double sum = 0;
    for (int draw = 0; fromGaps != null && draw < observed.length; draw++) {
      sum += fromGaps[draw].expected(span);
    }
    return Math.min(1, sum / observed.length / expected(span));
  }

  /** The share of the other excitation that comes from events that a blinded network missed. */
  public double missedShare() {
    double sum = 0;
    for (int draw = 0; unobserved != null && draw < observed.length; draw++) {
      double missed = unobserved[draw].rate() - (fromGaps == null ? 0 : fromGaps[draw].rate());
      sum += missed > 0 ? missed / (missed + observedRate(draw)) : 0;
    }
    return sum / observed.length;
  }

  public double meanIntensity() {
    double sum = 0;
    for (int draw = 0; draw < observed.length; draw++) {
      sum += intensity(draw);
    }
    return sum / observed.length;
  }

  /** The events of any size that were expected to be recorded since this was last called. */
  public double takeExpectedRecords() {
    double expected = recorded;
    recorded = 0;
    return expected;
  }

  /** The posterior mean of the rate at which events are recorded now. */
  public double recordedRate() {
    return meanIntensity() * recordedShare();
  }

  /** The share of the events that are recorded now. */
  public double recordedShare() {
    return blindness.share(time);
  }

  /** The events expected in the next {@code span} days if none of them had offspring. */
  public double expected(double span) {
    double sum = 0;
    for (int draw = 0; draw < observed.length; draw++) {
      sum += expected(draw, span);
    }
    return sum / observed.length;
  }

  /** Minus the logarithm of the chance of no event between two later times, over the posterior. */
  public double silence(double from, double to) {
    if (to <= Math.max(from, time)) {
      return 0;
    }
    double[] compensators = new double[observed.length];
    for (double start = Math.max(from, time); start < to; start = blindness.nextChange(start)) {
      double end = Math.min(to, blindness.nextChange(start));
      double share = blindness.sureShare(start);
      for (int draw = 0; draw < observed.length; draw++) {
        compensators[draw] +=
            share
                * (expected(draw, end - time) - (start > time ? expected(draw, start - time) : 0));
      }
    }
    double least = Arrays.stream(compensators).min().orElseThrow();
    return least
        - Math.log(
            Arrays.stream(compensators).map(each -> Math.exp(least - each)).sum()
                / observed.length);
  }

  /** What an observed event's productivity has been multiplied by, as its aftershocks came. */
  double factor(double when, double excess) {
    return sequences.factor(when, excess);
  }

  /** A copy of one draw's whole excitation. */
  Excitation excitation(int draw) {
    Excitation whole = observed[draw].copy();
    if (unobserved != null) {
      whole.add(unobserved[draw]);
    }
    return whole;
  }

  double cap(double span) {
    return Tally.capFor(span / posterior.frame().spacing());
  }

  private double expected(int draw, double span) {
    double imputed = unobserved == null ? 0 : unobserved[draw].expected(span);
    return process(draw).background().integral(time, time + span)
        + observed[draw].expected(span)
        + imputed;
  }

  private double decay(double to, double[] counts) {
    double sure = 0;
    while (time < to) {
      double start = time;
      double expected = decayEvenly(Math.min(to, blindness.nextChange(start)), counts);
      sure += expected * blindness.sureShare(start);
      recorded += expected * blindness.share(start);
      sequences = sequences.waited(process(0), time, blindness.sureShare(start));
    }
    return sure;
  }

  private double decayEvenly(double to, double[] counts) {
    double level = blindness.level(time);
    double sum = 0;
    for (int draw = 0; draw < observed.length; draw++) {
      double expected = process(draw).background().integral(time, to);
      if (level > 0) {
        // The events that the network misses take their expected number, and excite like any
        // others.
        Stride stride = new Stride(process(draw).kernel(), to - time);
        Excitation missed = unobserved()[draw];
        double productivity = process(draw).productivityBelow(level);
        expected =
            stride.cascade(
                expected + stride.expected(observed[draw]) + stride.expected(missed), productivity);
        stride.take(observed[draw], 0);
        stride.take(missed, expected * productivity);
      } else {
        expected +=
            observed[draw].advance(to - time)
                + (unobserved == null ? 0 : unobserved[draw].advance(to - time));
      }
      if (fromGaps != null) {
        fromGaps[draw].advance(to - time);
      }
      counts[draw] += expected;
      sum += expected;
    }
    time = to;
    return sum / observed.length;
  }

  private void cross(Interval gap) {
    List<Interval> fitted = gap.clip(posterior.gaps().stream().map(Posterior.Gap::span).toList());
    boolean known = fitted.stream().mapToDouble(Interval::length).sum() >= 0.999 * gap.length();
    List<Posterior.Gap> sources = known ? posterior.gaps() : List.of(simulate(gap));
    Sequences before = sequences;
    double recordedBefore = recorded;
    decay(gap.to(), new double[observed.length]);
    recorded = recordedBefore;
    sequences = before.waited(process(0), time, 0);
    for (Posterior.Gap source : sources) {
      inject(source, gap.from());
    }
  }

  private Posterior.Gap simulate(Interval gap) {
    UniformRandomProvider random = Draws.generator(Double.doubleToLongBits(gap.from()), 0);
    List<Imputed> draws = new ArrayList<>();
    for (int draw = 0; draw < observed.length; draw++) {
      CountSimulator simulator = new CountSimulator(process(draw), gap);
      draws.add(
          new Imputed(
              simulator.times(),
              simulator.run(
                  excitation(draw), new Tally(new double[0], cap(gap.length())), random)));
    }
    return new Posterior.Gap(gap, draws);
  }

  /** Adds a gap's imputed events from after {@code since} up to now. */
  private void inject(Posterior.Gap gap, double since) {
    if (gap.span().from() >= time || gap.span().to() <= since) {
      return;
    }
    Excitation[] imputed = unobserved();
    fromGaps = fromGaps == null ? fresh(processes) : fromGaps;
    for (int draw = 0; draw < imputed.length; draw++) {
      Imputed events = gap.draws().get(draw);
      for (int i = 0; i < events.times().length; i++) {
        double age = time - events.times()[i];
        if (events.times()[i] > since && age >= 0 && events.productivities()[i] > 0) {
          imputed[draw].add(events.productivities()[i], age);
          fromGaps[draw].add(events.productivities()[i], age);
        }
      }
    }
  }

  private Excitation[] unobserved() {
    if (unobserved == null) {
      unobserved = fresh(processes);
    }
    return unobserved;
  }

  private static Excitation[] fresh(List<Hawkes> processes) {
    return processes.stream()
        .map(process -> new Excitation(process.kernel()))
        .toArray(Excitation[]::new);
  }

  private static Excitation[] copies(Excitation[] originals) {
    Excitation[] copies = new Excitation[originals.length];
    Arrays.setAll(copies, draw -> originals[draw].copy());
    return copies;
  }
}
