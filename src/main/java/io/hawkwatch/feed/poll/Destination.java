package io.hawkwatch.feed.poll;

import io.hawkwatch.event.StreamInput;
import java.util.List;

/** Where a poller's records go. */
public interface Destination {
  /** Changes when the records sent so far are no longer there, as with a new or wiped topic. */
  String identity();

  /** Returns once all the records are acknowledged, and throws otherwise. */
  void publish(List<StreamInput> records);
}
