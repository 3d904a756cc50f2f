package io.hawkwatch.streams;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.Input;

/**
 * Decides how long a stream's records may wait for its outstanding refit.
 *
 * <p>A refit may take a tenth of the stream time that has arrived since it was asked for. History
 * brings days in an instant, so it waits and its results match a replay's. A live stream brings a
 * second a second, so it never waits, and one that fell behind still catches up.
 */
final class Pace {
  private static final double SHARE_OF_STREAM_TIME = 0.1;
  private static final double LONGEST_SECONDS = 60;

  private double newest = Double.NaN;
  private double newestWhenAsked = Double.NaN;
  private long askedNanos;
  private boolean outstanding;

  void saw(Input input) {
    if (input instanceof Event event) {
      // The latest arrival rather than the maximum, which one stray date would pin.
      newest = Days.of(event.time());
      if (Double.isNaN(newestWhenAsked)) {
        newestWhenAsked = newest;
      }
    }
  }

  void asked(long nanos) {
    outstanding = true;
    askedNanos = nanos;
    newestWhenAsked = newest;
  }

  void answered() {
    outstanding = false;
  }

  /** How much longer to wait, in nanoseconds; zero or less to go on. */
  long patience(long nanos) {
    if (!outstanding || Double.isNaN(newest)) {
      return 0;
    }
    double seconds = Math.abs(newest - newestWhenAsked) * Days.SECONDS * SHARE_OF_STREAM_TIME;
    return (long) (Math.min(seconds, LONGEST_SECONDS) * 1e9) - (nanos - askedNanos);
  }
}
