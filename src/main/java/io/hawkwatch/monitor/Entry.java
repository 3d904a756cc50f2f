package io.hawkwatch.monitor;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.location.Place;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** An event in a stream's catalogue. Jobs on other threads read only the final fields. */
final class Entry {
  static final Comparator<Entry> ORDER =
      Comparator.<Entry>comparingDouble(entry -> entry.time).thenComparing(entry -> entry.id);

  final String id;
  final double time;
  final double magnitude;
  final @Nullable Place place;

  /** Replaced by revisions that leave the time, magnitude and place alone. */
  Event event;

  MonitorState.@Nullable Published published;

  /** Where it is saved; null if it is saved alone. */
  Pages.@Nullable Page page;

  Entry(String id, Event event) {
    this.id = id;
    this.event = event;
    time = Days.of(event.time());
    magnitude = event.magnitude();
    place = Place.orNull(event.latitude(), event.longitude());
  }

  String cluster() {
    return published == null ? id : published.cluster();
  }
}
