package io.hawkwatch.monitor;

import io.hawkwatch.event.Input;
import java.time.Instant;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One fit or forecast over a whole file's records, with no sliding window. */
public final class Batch {
  /**
   * Applies revisions, deletions and declared gaps; the order of events does not matter.
   *
   * @param nanoTime a wall clock, used only to report how long the fit took
   * @param progress told the share of the fit that is done, from 0 to 1
   */
  public Batch(
      String stream,
      List<Input> inputs,
      MonitorSettings settings,
      LongSupplier nanoTime,
      DoubleConsumer progress) {}

  /**
   * Fits the events from {@code from} to {@code to}. Earlier events still excite.
   *
   * @param from null for the first event
   * @param to null for the last event
   * @throws BadInputException if there is nothing to fit, or a prior does not suit the model
   */
  public Fitted fit(@Nullable Instant from, @Nullable Instant to) {
    throw new UnsupportedOperationException();
  }

  /** Fits the events before {@code at}, and forecasts the settings' horizons from {@code start}. */
  public ForecastRecord forecast(@Nullable Instant from, Instant at, Instant start) {
    throw new UnsupportedOperationException();
  }

  /**
   * A posterior with its draws.
   *
   * @param draws by chain, then draw, then parameter in the order of the record's parameters
   */
  public record Fitted(PosteriorRecord posterior, double[][][] draws) {}
}
