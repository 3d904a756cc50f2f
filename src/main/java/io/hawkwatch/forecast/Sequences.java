package io.hawkwatch.forecast;

import io.hawkwatch.model.Hawkes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The few large shocks whose productivity is being learned event by event; immutable. */
record Sequences(List<Sequence> followed) {
  static final Sequences NONE = new Sequences(List.of());

  /** What an observed event's productivity has been multiplied by. */
  double factor(double time, double excess) {
    for (Sequence sequence : followed) {
      if (sequence.time() == time && sequence.excess() == excess) {
        return sequence.factor();
      }
    }
    return 1;
  }

  /** Time has passed, in which this share of events was sure to be recorded. */
  Sequences waited(Hawkes process, double now, double share) {
    return followed.isEmpty()
        ? this
        : new Sequences(
            followed.stream().map(sequence -> sequence.waited(process, now, share)).toList());
  }

  /** Takes an event at the ensemble's time, and corrects its cache for each factor that changes. */
  Sequences saw(Ensemble ensemble) {
    if (followed.isEmpty()) {
      return this;
    }
    double intensity = ensemble.intensity(0);
    List<Sequence> next = new ArrayList<>();
    for (Sequence before : followed) {
      Sequence after = before.saw(ensemble.process(0), ensemble.time(), intensity);
      if (after.factor() != before.factor()) {
        ensemble.excite(after.time(), after.excess(), after.factor() - before.factor());
      }
      next.add(after);
    }
    return new Sequences(next);
  }

  /** Follows a new shock, in place of the faintest if there are too many. */
  Sequences following(Hawkes process, double now, double excess) {
    List<Sequence> next = new ArrayList<>(followed);
    if (next.size() == Sequence.MOST_FOLLOWED) {
      next.remove(
          Collections.min(
              next, Comparator.comparingDouble(sequence -> sequence.rate(process, now))));
    }
    next.add(Sequence.beginning(now, excess));
    return new Sequences(next);
  }
}
