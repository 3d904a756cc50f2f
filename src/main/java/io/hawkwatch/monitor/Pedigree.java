package io.hawkwatch.monitor;

import io.hawkwatch.forecast.Attribution;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The posterior parent distribution of every event in a whole fit (Rasmussen 2011): attributions
 * that name every parent worth listing.
 */
final class Pedigree {
  private static final int MOST_PARENTS = 200;

  private Pedigree() {}

  static List<AttributionRecord> of(Snapshot snapshot, Belief belief) {
    double from = belief.posterior().frame().span().from();
    Missing missing = Missing.of(snapshot.gaps(), belief.resolution());
    Map<Boolean, List<Placed>> events =
        Placed.all(snapshot.entries(), belief.resolution()).stream()
            .collect(Collectors.partitioningBy(event -> event.time() < from));
    Lens lens = new Lens(belief, snapshot.settings());
    Tracker tracker =
        new Tracker(
            lens,
            from,
            snapshot.archive(),
            events.getOrDefault(true, List.of()),
            missing,
            Double.NaN,
            MOST_PARENTS);
    Map<String, String> clusters = new HashMap<>();
    List<AttributionRecord> records = new ArrayList<>();
    for (Placed event : events.getOrDefault(false, List.of())) {
      Entry entry = event.entry();
      Attribution<Entry> causes = tracker.append(event, missing).causes();
      Entry link = causes.link();
      String cluster = link == null ? entry.id : clusters.getOrDefault(link.id, link.id);
      clusters.put(entry.id, cluster);
      records.add(
          new AttributionRecord(
              snapshot.stream(),
              entry.instant(),
              entry.id,
              causes.background(),
              causes.parents().stream()
                  .map(
                      parent ->
                          new AttributionRecord.Parent(parent.event().id, parent.probability()))
                  .toList(),
              causes.unobserved(),
              causes.other(),
              cluster,
              lens.id(),
              lens.provisional()));
    }
    return records;
  }
}
