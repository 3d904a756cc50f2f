package io.hawkwatch.event;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads and writes spans of time as users do: {@code 250ms}, {@code 90s}, {@code 15m}, {@code 7d}.
 */
public final class Durations {
  private static final Pattern FORM =
      Pattern.compile("(\\d+(?:\\.\\d+)?(?:e[-+]?\\d{1,2})?) ?(ns|us|ms|s|m|h|d)");
  private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms", "us", "ns");
  private static final long[] NANOS = {
    86_400_000_000_000L, 3_600_000_000_000L, 60_000_000_000L, 1_000_000_000L, 1_000_000L, 1_000L, 1L
  };
  private static final BigDecimal LONGEST_SECONDS = new BigDecimal("1e16");

  private Durations() {}

  public static Duration parse(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (form.matches()) {
      BigDecimal seconds =
          new BigDecimal(form.group(1))
              .multiply(BigDecimal.valueOf(NANOS[UNITS.indexOf(form.group(2))], 9));
      if (seconds.compareTo(LONGEST_SECONDS) <= 0) {
        return Duration.ofSeconds(
            seconds.longValue(), seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue());
      }
    }
    throw new BadInputException(
        "\""
            + text
            + "\" is not a duration. Write a number and a unit, such as 90s, 15m, 1h or 7d.");
  }

  /** Writes the span exactly, in the largest unit that divides it. */
  public static String format(Duration span) {
    BigDecimal nanos =
        BigDecimal.valueOf(span.getSeconds())
            .movePointRight(9)
            .add(BigDecimal.valueOf(span.getNano()));
    for (int unit = 0; ; unit++) {
      BigDecimal[] parts = nanos.divideAndRemainder(BigDecimal.valueOf(NANOS[unit]));
      if (parts[1].signum() == 0) {
        return parts[0].toBigInteger() + UNITS.get(unit);
      }
    }
  }

  /** Writes a span given in days roughly, for a sentence: {@code 45 s}, {@code 3.2 h}. */
  public static String describe(double days) {
    double nanos = days * NANOS[0];
    int unit = 0;
    while (unit < NANOS.length - 1 && nanos < 2.0 * NANOS[unit]) {
      unit++;
    }
    double count = nanos / NANOS[unit];
    String name =
        switch (unit) {
          case 0 -> "days";
          case 2 -> "min";
          default -> UNITS.get(unit);
        };
    return String.format(Locale.ROOT, count < 10 ? "%.1f %s" : "%.0f %s", count, name);
  }
}
