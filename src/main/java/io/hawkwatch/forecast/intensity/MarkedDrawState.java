package io.hawkwatch.forecast.intensity;

import io.hawkwatch.event.Interval;
import io.hawkwatch.inference.ImputedEvents;
import io.hawkwatch.model.background.Background;
import io.hawkwatch.model.magnitude.GutenbergRichter;
import io.hawkwatch.model.marks.ChannelCaches;
import io.hawkwatch.model.marks.ChannelSource;
import io.hawkwatch.model.marks.GaussianSpread;
import io.hawkwatch.model.marks.Mark;
import io.hawkwatch.model.marks.MarkedHawkes;
import io.hawkwatch.simulation.EventCounter;
import io.hawkwatch.simulation.StepSimulator;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** The state of a {@link MarkedHawkes}. Its edge effects count as unobserved. */
final class MarkedDrawState implements DrawState {
  final MarkedHawkes process;
  private final Background background;
  private final ChannelCaches observed;
  private @Nullable ChannelCaches unobserved;

  /** Starts {@code age} days after the start of the fitted window. */
  MarkedDrawState(MarkedHawkes process, double age) {
    this(process, process.background(), new ChannelCaches(process));
    process.edges().forEach(edge -> unobserved().add(edge, 1, Math.max(0, age)));
  }

  private MarkedDrawState(MarkedHawkes process, Background background, ChannelCaches observed) {
    this.process = process;
    this.background = background;
    this.observed = observed;
  }

  MarkedDrawState copy() {
    MarkedDrawState copy = new MarkedDrawState(process, background, observed.copy());
    copy.unobserved = unobserved == null ? null : unobserved.copy();
    return copy;
  }

  @Override
  public Background background() {
    return background;
  }

  @Override
  public @Nullable GutenbergRichter magnitudes() {
    return process.triggers().magnitudes();
  }

  void add(Mark mark, double count, double age) {
    observed.add(mark, count, age);
  }

  void inject(ImputedEvents events, int index, double age) {
    ChannelSource source = events.source(index);
    unobserved().add(source.channel(), source.offspring(), source.count(), age);
  }

  double advance(double from, double to) {
    return background.integral(from, to)
        + observed.advance(to - from)
        + (unobserved == null ? 0 : unobserved.advance(to - from));
  }

  @Override
  public double observedRate() {
    return observed.rate();
  }

  @Override
  public double unobservedRate() {
    return unobserved == null ? 0 : unobserved.rate();
  }

  @Override
  public double gapRate() {
    return unobservedRate();
  }

  double expected(double span) {
    return observed.expected(span) + expectedFromGaps(span);
  }

  double expectedFromGaps(double span) {
    return unobserved == null ? 0 : unobserved.expected(span);
  }

  @Override
  public double immigrantRate(double time, Mark event) {
    return background(event.category()).rate(time) * placeDensity(event);
  }

  Background background(int category) {
    return process.categories() == 1 ? background : process.backgrounds().get(category);
  }

  /**
   * Offspring a day, {@code ahead} days from now, in one category or with {@link Mark#NO_CATEGORY}
   * in all.
   */
  double excitation(int category, double ahead) {
    return observed.rate(category, ahead)
        + (unobserved == null ? 0 : unobserved.rate(category, ahead));
  }

  @Override
  public double observedRate(Mark event) {
    return observed.rate(event.category(), 0);
  }

  @Override
  public double unobservedRate(Mark event) {
    return unobserved == null ? 0 : unobserved.rate(event.category(), 0) * placeDensity(event);
  }

  @Override
  public double childRate(double when, Mark parent, double delay, Mark child) {
    return process.childRate(parent, delay, child);
  }

  @Override
  public ImputedEvents simulate(Interval gap, EventCounter counter, UniformRandomProvider random) {
    StepSimulator simulator = simulator(gap.from(), new double[] {gap.to()});
    double[][] loads =
        simulator.run(period -> counter, (period, events, intensities) -> {}, random);
    return ImputedEvents.of(
        ChannelSource.merged(process, simulator.sources(loads, gap.from()), gap));
  }

  @Override
  public Futures futures(double now, double[] ends) {
    return simulator(now, ends)::run;
  }

  private StepSimulator simulator(double now, double[] ends) {
    return new StepSimulator(
        process, unobserved == null ? List.of(observed) : List.of(observed, unobserved), now, ends);
  }

  private double placeDensity(Mark event) {
    GaussianSpread spread = process.spread();
    return spread == null ? 1 : spread.observedImmigrantDensity(event);
  }

  private ChannelCaches unobserved() {
    if (unobserved == null) {
      unobserved = new ChannelCaches(process);
    }
    return unobserved;
  }
}
