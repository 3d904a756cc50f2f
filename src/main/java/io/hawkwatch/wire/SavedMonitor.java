package io.hawkwatch.wire;

import io.hawkwatch.monitor.Monitor;
import io.hawkwatch.monitor.MonitorSettings;
import io.hawkwatch.monitor.Sink;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A monitor's saved state, as small named parts that each begin with a format version. Names are
 * unique within one stream, and every value is well under 1 MB.
 */
public final class SavedMonitor {
  private SavedMonitor() {}

  /** Hands over the parts that changed since the last call. A null value removes that part. */
  public static void saveChanges(Monitor monitor, BiConsumer<String, byte @Nullable []> parts) {
    throw new UnsupportedOperationException();
  }

  /**
   * Rebuilds a monitor from all of its parts. Jobs that were outstanding are asked for again.
   *
   * @throws BadInputException if a newer version of Hawkwatch wrote them
   */
  public static Monitor restore(
      String stream, MonitorSettings settings, Sink sink, Map<String, byte[]> parts) {
    throw new UnsupportedOperationException();
  }
}
