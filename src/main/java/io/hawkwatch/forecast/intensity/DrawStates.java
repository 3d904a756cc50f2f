package io.hawkwatch.forecast.intensity;

import io.hawkwatch.inference.ImputedEvents;
import io.hawkwatch.model.marks.Mark;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DrawState} for each of a posterior's draws, with the steps that they all take together.
 */
public sealed interface DrawStates permits PlainDrawStates, MarkedDrawStates, MultiscaleDrawStates {
  int size();

  DrawState get(int draw);

  DrawStates copy();

  /** Adds {@code count} observed events that happened at a time, {@code age} days ago. */
  void add(double when, Mark mark, double count, double age);

  /**
   * Adds those of one draw's imputed sources whose index is given, as they stand at {@code now}.
   */
  void inject(int draw, ImputedEvents events, int[] indices, double now);

  /**
   * Lets time pass in which events below an excess magnitude go unrecorded.
   *
   * @param counts gains the events that each draw expected in it
   * @return their sum
   */
  double advance(double from, double to, double level, double @Nullable [] counts);

  /**
   * Adds to {@code counts} each draw's direct offspring, in the next {@code span} days, of all
   * events so far.
   */
  void expected(double span, double[] counts);

  /** Their sum with the immigrants, for a span that is asked about again and again. */
  double expectedTotal(double now, double span);

  /** The sum of the draws' intensities. */
  double intensity(double now);

  /**
   * The rates {@code ahead} days from now, if no event comes or is missed meanwhile.
   *
   * @param category {@link Mark#NO_CATEGORY} for all together
   */
  IntensityReading read(double now, double ahead, int category);

  /** Writes each draw's rates of events like this one, as {@link DrawState} gives them. */
  void rates(double now, Mark event, double[] immigrants, double[] observed, double[] unobserved);

  /**
   * The direct offspring, in the next {@code span} days, of the events in whole gaps, summed over
   * the draws.
   */
  double expectedFromGaps(double span);

  /** Prepares to sum {@link DrawState#childRate} over the draws, with these weights. */
  ChildRate childRates(double[] weights);

  /** The rate at which an observed event has children like another, after a delay. */
  interface ChildRate {
    double of(double when, Mark parent, double delay, Mark child);
  }
}
