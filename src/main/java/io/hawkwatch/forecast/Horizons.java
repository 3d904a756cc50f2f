package io.hawkwatch.forecast;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Durations;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Chooses forecast horizons that suit a stream's pace. */
public final class Horizons {
  private static final List<Duration> LADDER =
      Stream.of(
              "1us",
              "10us",
              "100us",
              "1ms",
              "10ms",
              "100ms",
              "1s",
              "10s",
              "1m",
              "10m",
              "1h",
              "1d",
              "7d",
              "30d",
              "365d",
              "3650d",
              "36500d",
              "365000d",
              "3650000d",
              "36500000d",
              "365000000d")
          .map(Durations::parse)
          .toList();
  private static final int COUNT = 3;
  private static final double FEWEST_EVENTS = 3;
  private static final double INERTIA = 3;

  private Horizons() {}

  /**
   * Three round durations, the shortest of which usually holds a few events.
   *
   * @param current kept unless the pace has clearly left them behind, since they label metrics
   */
  public static List<Duration> of(double spacing, List<Duration> current) {
    int held = current.isEmpty() ? -1 : LADDER.indexOf(current.get(0));
    int first =
        held >= rung(spacing / INERTIA) && held <= rung(spacing * INERTIA) ? held : rung(spacing);
    return List.copyOf(LADDER.subList(first, first + COUNT));
  }

  private static int rung(double spacing) {
    int rung = 0;
    while (rung < LADDER.size() - COUNT && Days.of(LADDER.get(rung)) < FEWEST_EVENTS * spacing) {
      rung++;
    }
    // For a stream as slow as this, the longest horizon would outlast its readers.
    return LADDER.get(rung).toDays() >= 365 ? rung - 1 : rung;
  }
}
