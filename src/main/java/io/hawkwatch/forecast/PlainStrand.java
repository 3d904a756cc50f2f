package io.hawkwatch.forecast;

import io.hawkwatch.event.Interval;
import io.hawkwatch.inference.Imputed;
import io.hawkwatch.marked.Mark;
import io.hawkwatch.model.Background;
import io.hawkwatch.model.Excitation;
import io.hawkwatch.model.GutenbergRichter;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.model.Stride;
import io.hawkwatch.simulation.CountSimulator;
import io.hawkwatch.simulation.Tally;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The strand of a process whose delays are a sum of exponentials, and whose only marks are
 * magnitudes.
 */
final class PlainStrand implements Strand {
  final Hawkes process;
  private final Excitation observed;
  private @Nullable Excitation unobserved;
  private @Nullable Excitation fromGaps;

  PlainStrand(Hawkes process) {
    this(process, new Excitation(process.kernel()));
  }

  private PlainStrand(Hawkes process, Excitation observed) {
    this.process = process;
    this.observed = observed;
  }

  @Override
  public Strand copy() {
    PlainStrand copy = new PlainStrand(process, observed.copy());
    copy.unobserved = unobserved == null ? null : unobserved.copy();
    copy.fromGaps = fromGaps == null ? null : fromGaps.copy();
    return copy;
  }

  @Override
  public Background background() {
    return process.background();
  }

  @Override
  public @Nullable GutenbergRichter magnitudes() {
    return process.magnitudes();
  }

  @Override
  public void add(double when, Mark mark, double count, double age) {
    double productivity = count * process.productivity().of(when, mark.excess());
    if (age == 0) {
      observed.add(productivity);
    } else {
      observed.add(productivity, age);
    }
  }

  @Override
  public void inject(Imputed events, int index, double age) {
    fromGaps = fromGaps == null ? new Excitation(process.kernel()) : fromGaps;
    fromGaps.add(events.productivities()[index], age);
    unobserved().add(events.productivities()[index], age);
  }

  @Override
  public double advance(double from, double to, double blindLevel) {
    double expected = process.background().integral(from, to);
    if (fromGaps != null) {
      fromGaps.advance(to - from);
    }
    if (blindLevel == 0) {
      return expected
          + (observed.advance(to - from)
              + (unobserved == null ? 0 : unobserved.advance(to - from)));
    }
    // The events that the network misses take their expected number, and excite like any others.
    Stride stride = new Stride(process.kernel(), to - from);
    Excitation missed = unobserved();
    double productivity = process.productivityBelow(blindLevel);
    expected =
        stride.cascade(
            expected + stride.expected(observed) + stride.expected(missed), productivity);
    stride.take(observed, 0);
    stride.take(missed, expected * productivity);
    return expected;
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
    return fromGaps == null ? 0 : fromGaps.rate();
  }

  @Override
  public double expected(double span) {
    return observed.expected(span) + (unobserved == null ? 0 : unobserved.expected(span));
  }

  @Override
  public double expectedFromGaps(double span) {
    return fromGaps == null ? 0 : fromGaps.expected(span);
  }

  @Override
  public double immigrantRate(double time, Mark event) {
    return process.background().rate(time);
  }

  @Override
  public double observedRate(Mark event) {
    return observedRate();
  }

  @Override
  public double unobservedRate(Mark event) {
    return unobservedRate();
  }

  @Override
  public double childRate(double when, Mark parent, double delay, Mark child) {
    return process.productivity().of(when, parent.excess()) * process.kernel().density(delay);
  }

  @Override
  public Imputed simulate(Interval gap, Tally tally, UniformRandomProvider random) {
    CountSimulator simulator = new CountSimulator(process, gap);
    return new Imputed(simulator.times(), simulator.run(excitation(), tally, random));
  }

  @Override
  public Futures futures(double now, double[] ends) {
    List<CountSimulator> legs =
        IntStream.range(0, ends.length)
            .mapToObj(
                leg ->
                    new CountSimulator(
                        process, new Interval(leg == 0 ? now : ends[leg - 1], ends[leg])))
            .toList();
    double[] events = new double[1];
    double[] intensity = new double[1];
    return (tallies, listener, random) -> {
      Excitation excitation = excitation();
      Straying.apply(process, excitation, now, random);
      for (int leg = 0; leg < ends.length; leg++) {
        Tally tally = tallies.apply(leg);
        double before = tally.count();
        legs.get(leg).run(excitation, tally, random);
        events[0] = tally.count() - before;
        intensity[0] = process.background().rate(ends[leg]) + excitation.rate();
        listener.reached(leg, events, intensity);
      }
    };
  }

  /** A copy of the whole excitation. */
  Excitation excitation() {
    Excitation whole = observed.copy();
    if (unobserved != null) {
      whole.add(unobserved);
    }
    return whole;
  }

  private Excitation unobserved() {
    if (unobserved == null) {
      unobserved = new Excitation(process.kernel());
    }
    return unobserved;
  }
}
