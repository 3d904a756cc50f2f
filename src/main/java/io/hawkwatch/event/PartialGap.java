package io.hawkwatch.event;

import java.util.List;

/**
 * A span in which only the larger events were recorded.
 *
 * @param level the smallest excess magnitude that was; a window holds no smaller event in the span
 * @param hidden the unrecorded events that each recorded one stands for
 */
public record PartialGap(Interval span, double level, List<Hidden> hidden) {

  /** An expected number of events of one excess magnitude. */
  public record Hidden(double excess, double count) {}
}
