package io.hawkwatch.event;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened. A number that the source did not give is NaN.
 *
 * @param id a known id revises that event; null means a distinct event, which is then given one
 * @param updated orders the revisions of one id
 * @param depth in km
 * @param x a planar coordinate in km, for streams with no latitude and longitude
 * @param duration in days
 * @param aliases other ids under which the same event may already have been sent
 */
public record Event(
    @Nullable String id,
    Instant time,
    @Nullable Instant updated,
    double magnitude,
    double latitude,
    double longitude,
    double depth,
    double x,
    double y,
    double duration,
    @Nullable String category,
    List<String> aliases)
    implements Input {

  private static final double MAGNITUDE_LIMIT = 12;

  public Event {
    requireWithin("magnitude", magnitude, -MAGNITUDE_LIMIT, MAGNITUDE_LIMIT);
    requireWithin("latitude", latitude, -90, 90);
    requireWithin("longitude", longitude, -180, 360);
    requireWithin("depth", depth, -100, 6400);
    requireWithin("x", x, -1e9, 1e9);
    requireWithin("y", y, -1e9, 1e9);
    requireWithin("duration", duration, 0, 1e12);
    longitude = longitude > 180 ? longitude - 360 : longitude;
    aliases = List.copyOf(aliases);
  }

  /** An event with a time and nothing else. */
  public static Event at(Instant time) {
    double none = Double.NaN;
    return new Event(null, time, null, none, none, none, none, none, none, none, null, List.of());
  }

  public Event withId(@Nullable String id) {
    return new Event(
        id, time, updated, magnitude, latitude, longitude, depth, x, y, duration, category,
        aliases);
  }

  public Event withTime(Instant time) {
    return new Event(
        id, time, updated, magnitude, latitude, longitude, depth, x, y, duration, category,
        aliases);
  }

  public Event withUpdated(@Nullable Instant updated) {
    return new Event(
        id, time, updated, magnitude, latitude, longitude, depth, x, y, duration, category,
        aliases);
  }

  public Event withMagnitude(double magnitude) {
    return new Event(
        id, time, updated, magnitude, latitude, longitude, depth, x, y, duration, category,
        aliases);
  }

  public Event withCoordinates(double latitude, double longitude) {
    return new Event(
        id, time, updated, magnitude, latitude, longitude, depth, x, y, duration, category,
        aliases);
  }

  public Event withCategory(@Nullable String category) {
    return new Event(
        id, time, updated, magnitude, latitude, longitude, depth, x, y, duration, category,
        aliases);
  }

  public Event withAliases(List<String> aliases) {
    return new Event(
        id, time, updated, magnitude, latitude, longitude, depth, x, y, duration, category,
        aliases);
  }

  public boolean hasMagnitude() {
    return !Double.isNaN(magnitude);
  }

  public boolean hasCoordinates() {
    return !Double.isNaN(latitude) && !Double.isNaN(longitude);
  }

  private static void requireWithin(String field, double value, double lowest, double highest) {
    if (value < lowest || value > highest) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s %s is outside %.0f to %.0f. Correct it, or leave it out if it is unknown.",
              field,
              value,
              lowest,
              highest));
    }
  }
}
