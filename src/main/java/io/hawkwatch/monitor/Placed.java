package io.hawkwatch.monitor;

import io.hawkwatch.inference.Resolution;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * An event at the time where the models place it, which differs from its own if times are rounded.
 */
record Placed(double time, Entry entry) implements Comparable<Placed> {

  static Placed of(Entry entry, Resolution resolution) {
    return new Placed(
        resolution.spread(
            entry.time, 31L * entry.id.hashCode() + Double.doubleToLongBits(entry.time)),
        entry);
  }

  static List<Placed> all(List<Entry> entries, Resolution resolution) {
    List<Placed> placed = new ArrayList<>(entries.size());
    entries.forEach(entry -> placed.add(of(entry, resolution)));
    Collections.sort(placed);
    return placed;
  }

  @Override
  public int compareTo(Placed other) {
    return time != other.time
        ? Double.compare(time, other.time)
        : entry.id.compareTo(other.entry.id);
  }
}
