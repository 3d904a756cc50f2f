package io.hawkwatch.forecast.intensity;

import io.hawkwatch.event.Interval;
import io.hawkwatch.inference.ImputedEvents;
import io.hawkwatch.inference.Posterior;
import io.hawkwatch.model.Excitation;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.model.RandomDraws;
import io.hawkwatch.model.magnitude.ShortTermIncompleteness;
import io.hawkwatch.model.marks.Mark;
import io.hawkwatch.simulation.EventCounter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The intensity under each of a posterior's draws, at one moment: a {@link DrawState} a draw, taken
 * together through events, gaps and short-term incompleteness.
 */
public final class PosteriorIntensity {
  private final PosteriorProcesses processes;
  private final DrawStates states;
  private double time;
  private ShortTermIncompleteness incompleteness;
  private double recorded;
  private DetectionRatio detection = DetectionRatio.PRIOR;
  private final @Nullable LargeShocks shocks;

  /** Starts at {@code time} with no events but those that the posterior imputed before it. */
  public PosteriorIntensity(PosteriorProcesses processes, double time) {
    this.processes = processes;
    this.time = time;
    states = processes.states(time);
    shocks = LargeShocks.of(processes, states);
    incompleteness = new ShortTermIncompleteness(processes.posterior().context().network());
    for (Posterior.Gap gap : processes.posterior().gaps()) {
      inject(gap, Double.NEGATIVE_INFINITY);
    }
  }

  /** The same for some processes of a model without latent parents. */
  public PosteriorIntensity(Posterior posterior, List<Hawkes> processes, double time) {
    this(new PosteriorProcesses(posterior, processes, List.of(), List.of()), time);
  }

  private PosteriorIntensity(PosteriorIntensity original) {
    processes = original.processes;
    states = original.states.copy();
    time = original.time;
    incompleteness = original.incompleteness;
    recorded = original.recorded;
    detection = original.detection;
    shocks =
        original.shocks == null ? null : new LargeShocks(original.shocks, (PlainDrawStates) states);
  }

  public PosteriorIntensity copy() {
    return new PosteriorIntensity(this);
  }

  public double time() {
    return time;
  }

  public int size() {
    return states.size();
  }

  public PosteriorProcesses processes() {
    return processes;
  }

  /** One draw's process, in a model without latent parents. */
  public Hawkes process(int draw) {
    return processes.plain().get(draw);
  }

  /** Adds an observed event that happens now, and has no mark but its magnitude. */
  public boolean add(double excess) {
    return add(Mark.of(excess));
  }

  /**
   * Adds an observed event that happens now.
   *
   * @return false if it is so small that it is itself among those that are imputed
   */
  public boolean add(Mark mark) {
    double excess = mark.excess();
    detection = detection.afterEvent(incompleteness.share(time));
    if (!incompleteness.records(time, excess)) {
      return false;
    }
    if (shocks != null) {
      shocks.observe(time);
    }
    if (shocks != null && shocks.large(excess)) {
      shocks.add(time, excess, time);
    } else {
      states.add(time, mark, 1, 0);
    }
    incompleteness = incompleteness.after(time, excess);
    return true;
  }

  /** Adds observed events from an earlier time. */
  public void addEarlier(double when, Mark mark, double count) {
    if (shocks != null && count == 1 && shocks.drawn(when, mark.excess())) {
      shocks.add(when, mark.excess(), time);
    } else {
      states.add(when, mark, count, time - when);
    }
    incompleteness = incompleteness.after(when, mark.excess());
  }

  /** Whether an event of this excess magnitude gets a productivity of its own when it is added. */
  public boolean large(double excess) {
    return shocks != null && shocks.large(excess);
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
    return advance(to, gaps, null);
  }

  /** Advances, and also adds to {@code counts} the events that each draw expected. */
  public double advance(double to, List<Interval> gaps, double @Nullable [] counts) {
    double expected = 0;
    int next = gaps.size();
    while (next > 0 && gaps.get(next - 1).to() > time) {
      next--;
    }
    for (; next < gaps.size() && gaps.get(next).from() < to && time < to; next++) {
      expected += decay(gaps.get(next).from(), true, counts);
      crossGap(new Interval(time, Math.min(to, gaps.get(next).to())));
    }
    return expected + decay(to, true, counts);
  }

  public double background(int draw) {
    return states.get(draw).background().rate(time);
  }

  /** The immigrants that one draw expects between two times. */
  public double immigrants(int draw, double from, double to) {
    return states.get(draw).background().integral(from, to);
  }

  public double intensity(int draw) {
    return background(draw) + state(draw).observedRate() + state(draw).unobservedRate();
  }

  /**
   * The rates at a time from now on, with no event observed on the way. This intensity stays where
   * it is. Only if events must be imputed on the way, or a large shock's productivity is revised,
   * is a copy advanced.
   *
   * @param category {@link Mark#NO_CATEGORY} for all together
   */
  public IntensityReading read(double at, List<Interval> gaps, int category) {
    boolean decaysOnly =
        incompleteness.level(time) == 0
            && (shocks == null || shocks.nextChange() > at)
            && gaps.stream().noneMatch(gap -> gap.to() > time && gap.from() < at);
    if (decaysOnly || at == time) {
      return states.read(time, at - time, category);
    }
    PosteriorIntensity later = copy();
    later.advance(at, gaps);
    return later.states.read(at, 0, category);
  }

  /** The share of the intensity that comes from the imputed events of whole gaps. */
  public double gapShare() {
    double sum = 0;
    for (int draw = 0; draw < states.size(); draw++) {
      double imputed = states.get(draw).gapRate();
      sum += imputed > 0 ? imputed / intensity(draw) : 0;
    }
    return Math.min(1, sum / states.size());
  }

  /** The same share of the events {@link #expected} in the next {@code span} days. */
  public double gapShare(double span) {
    return Math.min(1, states.expectedFromGaps(span) / states.size() / expected(span));
  }

  /**
   * The share of the other excitation that comes from events missed through short-term
   * incompleteness.
   */
  public double missedShare() {
    double sum = 0;
    for (int draw = 0; draw < size(); draw++) {
      DrawState state = states.get(draw);
      double missed = state.unobservedRate() - state.gapRate();
      sum += missed > 0 ? missed / (missed + state.observedRate()) : 0;
    }
    return sum / states.size();
  }

  public double meanIntensity() {
    return states.intensity(time) / size();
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
    return detection.share(incompleteness.share(time));
  }

  /** The events expected in the next {@code span} days if none of them had offspring. */
  public double expected(double span) {
    return Arrays.stream(expectedByDraw(span)).sum() / size();
  }

  /** The same, and much quicker, for a span that is asked about after every event. */
  public double expectedCached(double span) {
    return states.expectedTotal(time, span) / size();
  }

  /** Minus the logarithm of the chance of no event between two later times, over the posterior. */
  public double noEventSurprisal(double from, double to) {
    if (to <= Math.max(from, time)) {
      return 0;
    }
    double[] compensators = new double[states.size()];
    for (double start = Math.max(from, time);
        start < to;
        start = incompleteness.nextChange(start)) {
      double end = Math.min(to, incompleteness.nextChange(start));
      double share = incompleteness.completeShare(start);
      double[] until = expectedByDraw(end - time);
      double[] before = start > time ? expectedByDraw(start - time) : new double[size()];
      for (int draw = 0; draw < states.size(); draw++) {
        compensators[draw] += share * (until[draw] - before[draw]);
      }
    }
    double least = Arrays.stream(compensators).min().orElseThrow();
    double sum = Arrays.stream(compensators).map(each -> Math.exp(least - each)).sum();
    return least - Math.log(sum / size());
  }

  /**
   * An observed event's productivity in the cache, as a multiple of what the first draw's process
   * gives it.
   */
  public double productivityFactor(double when, double excess) {
    LargeShock shock = shocks == null ? null : shocks.find(when, excess);
    return shock == null
        ? 1
        : shock.applied() * shock.base()[0] / process(0).productivity().of(when, excess);
  }

  /** The rate at which an observed event has children like this one now, under one draw. */
  public double childRate(double when, Mark parent, Mark child, int draw) {
    LargeShock shock = shocks == null ? null : shocks.find(when, parent.excess());
    return shock == null
        ? states.get(draw).childRate(when, parent, time - when, child)
        : shock.applied() * shock.base()[draw] * process(draw).kernel().density(time - when);
  }

  /** Prepares to sum that over the draws, with these weights. */
  public DrawStates.ChildRate childRates(double[] weights) {
    DrawStates.ChildRate usual = states.childRates(weights);
    return (when, parent, delay, child) ->
        shocks == null || shocks.find(when, parent.excess()) == null
            ? usual.of(when, parent, delay, child)
            : IntStream.range(0, weights.length)
                .mapToDouble(draw -> weights[draw] * childRate(when, parent, child, draw))
                .sum();
  }

  /**
   * Prepares to simulate one draw's futures, over the periods from now to each of some rising ends.
   */
  public DrawState.Futures futures(int draw, double[] ends) {
    return shocks == null
        ? states.get(draw).futures(time, ends)
        : ((PlainDrawState) states.get(draw)).futures(time, ends, shocks.followed());
  }

  public DrawStates states() {
    return states;
  }

  public DrawState state(int draw) {
    return states.get(draw);
  }

  /** A copy of one draw's whole excitation, in a model without latent parents. */
  public Excitation excitation(int draw) {
    return ((PlainDrawState) states.get(draw)).excitation();
  }

  /** The same for one future of this many days, with its own productivities of the large shocks. */
  public Excitation excitation(int draw, double span, UniformRandomProvider random) {
    Excitation excitation = excitation(draw);
    if (shocks != null) {
      new ShockFutures(shocks.followed(), process(draw), draw, time, new double[] {time + span})
          .enter(0, excitation, random);
    }
    return excitation;
  }

  public double cap(double span) {
    return EventCounter.capFor(span / processes.posterior().context().spacing());
  }

  private double[] expectedByDraw(double span) {
    double[] counts = new double[size()];
    Arrays.setAll(counts, draw -> immigrants(draw, time, time + span));
    states.expected(span, counts);
    return counts;
  }

  private double decay(double to, boolean observed, double @Nullable [] counts) {
    double sure = 0;
    while (time < to) {
      double start = time;
      time = Math.min(to, incompleteness.nextChange(start));
      time = shocks == null ? time : Math.min(time, shocks.nextChange());
      double expected = states.advance(start, time, incompleteness.level(start), counts) / size();
      sure += expected * incompleteness.completeShare(start);
      if (observed) {
        recorded += detection.expected(expected, incompleteness.share(start));
        detection = detection.afterWait(expected, incompleteness.share(start));
      }
      if (shocks != null) {
        shocks.advanced(start, time, observed ? incompleteness.completeShare(start) : 0);
      }
    }
    return sure;
  }

  private void crossGap(Interval gap) {
    List<Posterior.Gap> imputed = processes.posterior().gaps();
    List<Interval> fitted = gap.clip(imputed.stream().map(Posterior.Gap::span).toList());
    boolean known = fitted.stream().mapToDouble(Interval::length).sum() >= 0.999 * gap.length();
    List<Posterior.Gap> sources = known ? imputed : List.of(simulate(gap));
    decay(gap.to(), false, null);
    for (Posterior.Gap source : sources) {
      inject(source, gap.from());
    }
  }

  private Posterior.Gap simulate(Interval gap) {
    UniformRandomProvider random = RandomDraws.generator(Double.doubleToLongBits(gap.from()), 0);
    List<ImputedEvents> draws = new ArrayList<>();
    for (int draw = 0; draw < size(); draw++) {
      EventCounter counter = new EventCounter(new double[0], cap(gap.length()));
      draws.add(states.get(draw).simulate(gap, counter, random));
    }
    return new Posterior.Gap(gap, List.copyOf(draws));
  }

  /** Adds a gap's imputed events from after {@code since} up to now. */
  private void inject(Posterior.Gap gap, double since) {
    if (gap.span().from() >= time || gap.span().to() <= since) {
      return;
    }
    for (int draw = 0; draw < states.size(); draw++) {
      ImputedEvents events = gap.draws().get(draw);
      double[] times = events.times();
      int[] due =
          IntStream.range(0, times.length)
              .filter(i -> times[i] > since && times[i] <= time && events.productivities()[i] > 0)
              .toArray();
      states.inject(draw, events, due, time);
    }
  }

  /** The excess magnitude below which the network is now missing events; 0 if it misses none. */
  public double completeAbove() {
    return incompleteness.level(time);
  }
}
