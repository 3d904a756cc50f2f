package io.hawkwatch.monitor;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.inference.Problem;
import java.util.List;

/** Lets the speed benchmark time a refit's sampling apart from the monitor around it. */
public final class Problems {
  private Problems() {}

  /** What a refit would be given after these events, under the default settings. */
  public static Problem after(List<Event> events) {
    Catalogue catalogue = new Catalogue();
    events.forEach(catalogue::put);
    double end = Days.of(events.get(events.size() - 1).time());
    return Preparation.of(
            new Snapshot(
                "s",
                MonitorSettings.DEFAULTS,
                catalogue.upTo(end),
                Archive.EMPTY,
                List.of(),
                Double.NaN,
                end,
                false,
                null))
        .problem();
  }
}
