package io.hawkwatch.forecast;

import io.hawkwatch.marked.Mark;

/**
 * An earlier event that may be a parent.
 *
 * @param <T> how the caller knows an event
 * @param outranked how many later events are sure to be likelier parents from now on
 */
record Suspect<T>(T event, double time, Mark mark, int outranked) {
  /** The rate at which it has children like one at the ensemble's time, under one draw. */
  double push(Ensemble ensemble, int draw, Mark child) {
    return ensemble.factor(time, mark.excess())
        * ensemble.strand(draw).childRate(time, mark, ensemble.time() - time, child);
  }

  /** A weighted sum of that over the draws. */
  double push(Ensemble ensemble, double[] weights, Mark child) {
    return ensemble.factor(time, mark.excess())
        * ensemble.strands().childRate(time, mark, ensemble.time() - time, child, weights);
  }
}
