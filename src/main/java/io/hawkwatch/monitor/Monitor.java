package io.hawkwatch.monitor;

import io.hawkwatch.event.Input;
import java.time.Duration;

/** Watches one stream. Not safe for use by two threads at once. */
public final class Monitor {
  public Monitor(String stream, MonitorSettings settings, Sink sink) {}

  /**
   * Takes one record.
   *
   * @throws BadInputException if the record cannot be used; nothing has changed
   */
  public void accept(Input input) {
    throw new UnsupportedOperationException();
  }

  /**
   * Says that this much wall time passed with no record for the stream and no backlog. The clock
   * runs on by it, and whatever has not been fitted yet is. Call it about once a second.
   */
  public void idle(Duration elapsed) {
    throw new UnsupportedOperationException();
  }

  /** Takes the result of a job that this monitor asked for. */
  public void complete(Job.Result result) {
    throw new UnsupportedOperationException();
  }

  /**
   * True when so much has arrived since the outstanding refit was asked for that further records
   * should wait for it, or results will drift from those of a replay.
   */
  public boolean behind() {
    throw new UnsupportedOperationException();
  }

  /** Resolves the firing alerts, before the stream is forgotten. */
  public void retire() {
    throw new UnsupportedOperationException();
  }

  public StreamStatus status() {
    throw new UnsupportedOperationException();
  }

  /** The recent past, with at most this many events. */
  public StreamView view(int events) {
    throw new UnsupportedOperationException();
  }
}
