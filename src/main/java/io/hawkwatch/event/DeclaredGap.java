package io.hawkwatch.event;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A span in which the feed is known to have missed events.
 *
 * @param to null while the outage lasts; the next event, or a record with the same {@code from},
 *     ends it
 */
public record DeclaredGap(Instant from, @Nullable Instant to) implements Input {
  public DeclaredGap {
    if (to != null && !to.isAfter(from)) {
      throw new BadInputException(
          "the gap ends at "
              + to
              + ", which is not after its start "
              + from
              + ". Swap or correct them.");
    }
  }
}
