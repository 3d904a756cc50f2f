package io.hawkwatch.monitor;

import io.hawkwatch.event.StreamInput;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;

/**
 * Runs monitors over recorded inputs, doing each job at once, so the same inputs give the same
 * outputs.
 */
public final class Replay {
  public Replay(
      Function<String, MonitorSettings> settings,
      Consumer<Output> outputs,
      LongSupplier nanoTime) {}

  /**
   * Takes the next record in arrival order.
   *
   * @throws BadInputException if the record cannot be used; the replay can go on
   */
  public void accept(StreamInput record) {
    throw new UnsupportedOperationException();
  }

  /** Fits whatever has not been fitted, and returns each stream's final state. */
  public List<StreamStatus> finish() {
    throw new UnsupportedOperationException();
  }
}
