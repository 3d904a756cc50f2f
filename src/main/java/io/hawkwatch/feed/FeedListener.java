package io.hawkwatch.feed;

import io.hawkwatch.event.Event;
import io.hawkwatch.event.StreamInput;
import io.hawkwatch.wire.Times;

/** Takes a file's records, in the file's order. What a method throws ends the reading. */
@FunctionalInterface
public interface FeedListener {
  void accept(StreamInput record, long line);

  default void badRow(BadRow row) {}

  /**
   * Hears of a sound event that its type or a filter excludes.
   *
   * @param reason its key in {@link ReadSummary#leftOut}
   */
  default void leftOut(Event event, String reason) {}

  /** Hears, before the first event, that the times are bare numbers in this unit. */
  default void bareNumbers(Times.Unit unit) {}

  /** Hears, at the end, that some times named no zone and were read as UTC. */
  default void assumedUtc() {}

  /** Hears of an assumption that the user should know about. */
  default void note(String message) {}
}
