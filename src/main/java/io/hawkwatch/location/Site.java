package io.hawkwatch.location;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import org.jspecify.annotations.Nullable;

/**
 * An event as the location model sees it.
 *
 * @param time in days
 * @param excess its magnitude above the threshold
 * @param place null if it has no coordinates
 * @param unobserved the share of the intensity at its time that comes from a gap's imputed events
 */
public record Site(double time, double excess, @Nullable Place place, double unobserved) {
  /** An event that no gap precedes. */
  public static Site of(Event event, double excess) {
    return new Site(
        Days.of(event.time()), excess, Place.orNull(event.latitude(), event.longitude()), 0);
  }
}
