package io.hawkwatch.benchmark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A fixed timeout: the score is minus the time since the last event. For outages only. */
record SilenceTimeout() implements Rival {
  private static final double STEP = 0.05;

  @Override
  public Traces watch(Recording recording) {
    double[] events = recording.events();
    int first = recording.countUpTo(Recording.WARM_UP);
    Trace clean =
        new Trace(
            Arrays.copyOfRange(events, first, events.length),
            IntStream.range(first, events.length)
                .mapToDouble(i -> events[i - 1] - events[i])
                .toArray());
    List<Trace> trials = new ArrayList<>();
    for (Trial trial : recording.trials()) {
      double last = events[recording.countUpTo(trial.onset()) - 1];
      double end = trial.events().length == 0 ? trial.end() : trial.events()[0];
      trials.add(Trace.every(STEP, trial.onset(), end, now -> last - now * STEP));
    }
    return new Traces(clean, trials);
  }

  @Override
  public String describe() {
    return "time since the last event";
  }
}
