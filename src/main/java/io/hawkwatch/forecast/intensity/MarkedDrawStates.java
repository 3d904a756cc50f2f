package io.hawkwatch.forecast.intensity;

import io.hawkwatch.inference.ImputedEvents;
import io.hawkwatch.model.background.Background;
import io.hawkwatch.model.marks.Mark;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** States that share no work, and take each step one by one. */
final class MarkedDrawStates implements DrawStates {
  private final MarkedDrawState[] states;

  MarkedDrawStates(Stream<MarkedDrawState> states) {
    this.states = states.toArray(MarkedDrawState[]::new);
  }

  @Override
  public int size() {
    return states.length;
  }

  @Override
  public DrawState get(int draw) {
    return states[draw];
  }

  @Override
  public DrawStates copy() {
    return new MarkedDrawStates(Arrays.stream(states).map(MarkedDrawState::copy));
  }

  @Override
  public void add(double when, Mark mark, double count, double age) {
    for (MarkedDrawState state : states) {
      state.add(mark, count, age);
    }
  }

  @Override
  public void inject(int draw, ImputedEvents events, int[] indices, double now) {
    for (int index : indices) {
      states[draw].inject(events, index, now - events.times()[index]);
    }
  }

  @Override
  public double advance(double from, double to, double level, double @Nullable [] counts) {
    double sum = 0;
    for (int draw = 0; draw < states.length; draw++) {
      double expected = states[draw].advance(from, to);
      sum += expected;
      if (counts != null) {
        counts[draw] += expected;
      }
    }
    return sum;
  }

  @Override
  public void expected(double span, double[] counts) {
    Arrays.setAll(counts, draw -> counts[draw] + states[draw].expected(span));
  }

  @Override
  public double expectedTotal(double now, double span) {
    double sum = 0;
    for (MarkedDrawState state : states) {
      sum += state.background().integral(now, now + span) + state.expected(span);
    }
    return sum;
  }

  @Override
  public double intensity(double now) {
    double sum = 0;
    for (MarkedDrawState state : states) {
      sum += state.background().rate(now) + state.observedRate() + state.unobservedRate();
    }
    return sum;
  }

  @Override
  public IntensityReading read(double now, double ahead, int category) {
    double[] backgrounds = new double[states.length];
    double[] intensities = new double[states.length];
    for (int draw = 0; draw < states.length; draw++) {
      MarkedDrawState state = states[draw];
      Background background =
          category == Mark.NO_CATEGORY ? state.background() : state.background(category);
      backgrounds[draw] = background.rate(now + ahead);
      intensities[draw] = backgrounds[draw] + state.excitation(category, ahead);
    }
    return new IntensityReading(backgrounds, intensities);
  }

  @Override
  public void rates(
      double now, Mark event, double[] immigrants, double[] observed, double[] unobserved) {
    for (int draw = 0; draw < states.length; draw++) {
      immigrants[draw] = states[draw].immigrantRate(now, event);
      observed[draw] = states[draw].observedRate(event);
      unobserved[draw] = states[draw].unobservedRate(event);
    }
  }

  @Override
  public double expectedFromGaps(double span) {
    return Arrays.stream(states).mapToDouble(state -> state.expectedFromGaps(span)).sum();
  }

  @Override
  public ChildRate childRates(double[] weights) {
    return (when, parent, delay, child) -> childRate(when, parent, delay, child, weights);
  }

  private double childRate(double when, Mark parent, double delay, Mark child, double[] weights) {
    double sum = 0;
    for (int draw = 0; draw < states.length; draw++) {
      sum += weights[draw] * states[draw].childRate(when, parent, delay, child);
    }
    return sum;
  }
}
