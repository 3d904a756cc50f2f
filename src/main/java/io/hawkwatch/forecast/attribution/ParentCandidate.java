package io.hawkwatch.forecast.attribution;

import io.hawkwatch.forecast.intensity.PosteriorIntensity;
import io.hawkwatch.model.marks.Mark;

/**
 * An earlier event that may be a parent.
 *
 * @param <T> how the caller knows an event
 * @param outranked how many later events are sure to be likelier parents from now on
 */
record ParentCandidate<T>(T event, double time, Mark mark, int outranked) {
  /** The rate at which it has children like one at the intensity's time, under one draw. */
  double childRate(PosteriorIntensity intensity, int draw, Mark child) {
    return intensity.childRate(time, mark, child, draw);
  }
}
