package io.hawkwatch.benchmark;

import java.util.List;

/** A detector in common use, with every setting chosen but its threshold. */
interface Rival {
  /** The scores of the clean stream after its warm-up, and of each trial after its onset. */
  record Traces(Trace clean, List<Trace> trials) {}

  Traces watch(Recording recording);

  /** The settings, with widths in spacings. */
  String describe();
}
