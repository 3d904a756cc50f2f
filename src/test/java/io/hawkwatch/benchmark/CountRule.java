package io.hawkwatch.benchmark;

import java.util.ArrayList;
import java.util.List;

/** A rival that looks at the count in a sliding bin, four times in each bin's width. */
interface CountRule extends Rival {
  int LOOKS = 4;

  double width();

  /** Scores the bin that ends at look {@code now}, from the totals of events up to each look. */
  double score(int[] totals, int now);

  static int count(int[] totals, int end) {
    return totals[end] - totals[end - LOOKS];
  }

  @Override
  default Traces watch(Recording recording) {
    double step = width() / LOOKS;
    int[] clean = recording.totals(step);
    List<Trace> trials = new ArrayList<>();
    for (Trial trial : recording.trials()) {
      int[] totals = recording.totals(step, clean, trial);
      trials.add(Trace.every(step, trial.onset(), trial.end(), now -> score(totals, now)));
    }
    return new Traces(
        Trace.every(step, Recording.WARM_UP, recording.end(), now -> score(clean, now)), trials);
  }
}
