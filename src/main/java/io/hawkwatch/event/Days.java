package io.hawkwatch.event;

import java.time.Duration;
import java.time.Instant;

/** Converts to and from the models' unit of time: days, counted from 1970-01-01T00:00Z. */
public final class Days {
  public static final double SECONDS = 86_400;

  /** Keeps every time inside what {@link Instant} can hold. */
  private static final double LIMIT = 3e11;

  private Days() {}

  public static double of(Instant time) {
    return (time.getEpochSecond() + time.getNano() * 1e-9) / SECONDS;
  }

  public static double of(Duration span) {
    return (span.getSeconds() + span.getNano() * 1e-9) / SECONDS;
  }

  /** The instant this many days after 1970 began, without the digits that a double cannot hold. */
  public static Instant toInstant(double days) {
    return Instant.EPOCH.plus(toDuration(days));
  }

  public static Duration toDuration(double days) {
    if (!(Math.abs(days) <= LIMIT)) {
      throw new BadInputException(
          days + " days is not a usable time. Check the value and --time-unit.");
    }
    double whole = Math.floor(days);
    long unit = 1;
    while (unit < 2 * Math.ulp(days) * SECONDS * 1e9) {
      unit *= 10;
    }
    return Duration.ofDays((long) whole)
        .plusNanos(unit * Math.round((days - whole) * SECONDS * 1e9 / unit));
  }
}
