package io.hawkwatch.catalogue;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.Deletion;
import io.hawkwatch.event.Event;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A stream's current events in time order, whatever order their revisions and deletions came in.
 */
public final class Catalogue {
  private static final int MOST_DELETIONS = 5000;

  /** Events are archived in batches of this share of the memory, to keep the cost per event low. */
  private static final int BATCHES = 16;

  private final EventList entries = new EventList();
  private final Map<String, Instant> deletions = new LinkedHashMap<>();
  private final EventPages pages = new EventPages(entries);
  private final Set<String> unsavedDeletions = new LinkedHashSet<>();
  private Archive archive = Archive.EMPTY;
  private boolean unsavedArchive;
  private long total;
  private int serials;

  /** What a record did to the events' times and marks. */
  public record Change(@Nullable CatalogueEntry added, List<CatalogueEntry> removed) {}

  public void restore(CatalogueState state, long events) {
    List<CatalogueEntry> all = new ArrayList<>();
    state.events().forEach(saved -> all.add(restore(saved, EventPages.ALONE)));
    state
        .pages()
        .forEach(
            (number, page) -> {
              pages.restore(number);
              page.forEach(saved -> all.add(restore(saved, number)));
            });
    all.sort(CatalogueEntry.ORDER);
    all.forEach(entries::insert);
    state.deletions().entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .forEach(deletion -> deletions.put(deletion.getKey(), deletion.getValue()));
    archive = state.archive();
    total = events;
  }

  private CatalogueEntry restore(CatalogueState.SavedEvent saved, long page) {
    CatalogueEntry entry =
        new CatalogueEntry(Objects.requireNonNull(saved.event().id()), ++serials, saved.event());
    entry.page = page;
    if (saved.published() != null) {
      entry.publish(saved.published());
    }

    return entry;
  }

  public Change put(Event event) {
    double time = Days.of(event.time());
    String id = event.id() == null ? newId(event.time(), time) : event.id();
    CatalogueEntry known = entries.find(id);
    if (known == null && time < archive.until()) {
      throw new BadInputException(
          "the event at "
              + event.time()
              + " is older than this stream's memory, which begins at "
              + Days.toInstant(archive.until())
              + ", so it cannot be told from a duplicate. Send history oldest first, or raise the number of events remembered.");
    }
    Instant deleted = deletions.get(id);
    boolean stale = known != null && before(event.updated(), known.event().updated());
    if (stale
        || (deleted != null && event.updated() != null && !event.updated().isAfter(deleted))) {
      return new Change(null, List.of());
    } else if (deleted != null) {
      deletions.remove(id);
      unsavedDeletions.add(id);
    }
    List<CatalogueEntry> removed = new ArrayList<>(0);
    for (String alias : event.aliases()) {
      if (!alias.equals(id)) {
        removed.addAll(delete(new Deletion(alias, event.updated()), true).removed());
      }
    }
    Event stored =
        event.id() != null && event.aliases().isEmpty()
            ? event
            : event.withId(id).withAliases(List.of());
    if (known != null && known.time == time && sameMarks(known.event(), event)) {
      if (!stored.equals(known.event())) {
        known.revise(stored);
        touch(known);
      }
      return new Change(null, removed);
    } else if (known != null) {
      removed.add(remove(known));
    }
    CatalogueEntry entry = new CatalogueEntry(id, ++serials, stored);
    pages.add(entry);
    entries.insert(entry);
    total++;
    return new Change(entry, removed);
  }

  public Change delete(Deletion deletion) {
    return delete(deletion, false);
  }

  /**
   * Archives the oldest events if there are too many, and returns them. Those after the watermark
   * always stay.
   */
  public List<CatalogueEntry> trim(int memory, double watermark) {
    if (entries.size() < memory + memory / BATCHES + 1 || after(watermark) <= memory) {
      return List.of();
    }
    List<CatalogueEntry> archived = entries.delete(0, after(watermark) - memory);
    archive = archive.with(archived, watermark);
    unsavedArchive = true;
    archived.forEach(pages::remove);
    return archived;
  }

  /** The events later than {@code from}, up to and including {@code to}, as a copy. */
  public List<CatalogueEntry> between(double from, double to) {
    int first = after(from);
    return copy(first, after(to));
  }

  /** Every remembered event, in time order, as a live view. */
  public List<CatalogueEntry> entries() {
    return entries;
  }

  /** The last events at or before a time, at most this many, as a copy. */
  public List<CatalogueEntry> newest(int most, double time) {
    int end = after(time);
    return copy(Math.max(0, end - most), end);
  }

  /** The times of those events. */
  public double[] newestTimes(int most, double time) {
    int end = after(time);
    return entries.times(Math.max(0, end - most), end);
  }

  /** The events up to and including a time, in a list that any thread may read. */
  public List<CatalogueEntry> upTo(double time) {
    return entries.snapshot(after(time));
  }

  /** The time of the first event after {@code from}; null if there is none up to {@code to}. */
  public @Nullable Instant next(double from, double to) {
    int index = after(from);
    return index < after(to) ? entries.get(index).instant() : null;
  }

  /** The last event at or before a time. */
  public @Nullable CatalogueEntry last(double time) {
    int after = after(time);
    return after == 0 ? null : entries.get(after - 1);
  }

  /** How many events lie at or before a time; equally, the index of the first after it. */
  public int after(double time) {
    return entries.after(time);
  }

  /** The time of the oldest event remembered; NaN if there is none. */
  public double start() {
    return entries.start();
  }

  /** Whether an event is remembered, and is no later than {@code time}. */
  public boolean has(String id, double time) {
    CatalogueEntry entry = entries.find(id);
    return entry != null && entry.time <= time;
  }

  public Archive archive() {
    return archive;
  }

  /** Adds to the total events that are known only by their number. */
  public void countUnlisted(long events) {
    total += events;
  }

  public long total() {
    return total;
  }

  /** The up-to-date object for an event; null once it has been deleted, replaced or archived. */
  public @Nullable CatalogueEntry current(CatalogueEntry entry) {
    return entries.current(entry);
  }

  /** Whether an event has not been deleted, replaced or archived. */
  public boolean holds(CatalogueEntry entry) {
    return current(entry) != null;
  }

  /** Says that the {@link #current} object of an event has changed. */
  public void touch(CatalogueEntry entry) {
    pages.touch(entry);
    if (entry.block != null) {
      entry.block.changed();
    }
  }

  /**
   * Packs the older events, which must all be saved. Reading one unpacks it until the next call.
   */
  public void pack() {
    entries.pack();
  }

  /** About how much of the heap the events take. */
  public long bytes() {
    return entries.bytes();
  }

  /** Hands over what has changed, and then packs. */
  public void save(CatalogueState.Changes changes) {
    pages.save(changes);
    pack();
    for (Iterator<String> ids = unsavedDeletions.iterator(); ids.hasNext(); ids.remove()) {
      String id = ids.next();
      changes.deletion(id, deletions.get(id));
    }
    if (unsavedArchive) {
      changes.archive(archive);
      unsavedArchive = false;
    }
  }

  /** An alias goes whatever its own revision date, or one earthquake would count twice. */
  private Change delete(Deletion deletion, boolean alias) {
    CatalogueEntry known = entries.find(deletion.id());
    if (known != null && !alias && before(deletion.updated(), known.event().updated())) {
      return new Change(null, List.of());
    }
    Instant updated = deletion.updated();
    if (updated != null && !before(updated, deletions.get(deletion.id()))) {
      deletions.put(deletion.id(), updated);
      unsavedDeletions.add(deletion.id());
      if (deletions.size() > MOST_DELETIONS) {
        String oldest = deletions.keySet().iterator().next();
        deletions.remove(oldest);
        unsavedDeletions.add(oldest);
      }
    }
    return new Change(null, known == null ? List.of() : List.of(remove(known)));
  }

  private CatalogueEntry remove(CatalogueEntry entry) {
    entries.delete(entry);
    pages.remove(entry);
    total--;
    return entry;
  }

  private List<CatalogueEntry> copy(int from, int to) {
    List<CatalogueEntry> copy = new ArrayList<>(Math.max(0, to - from));
    for (int index = from; index < to; index++) {
      copy.add(entries.get(index));
    }
    return copy;
  }

  /**
   * The event's time, numbered among its ties, so that the id does not depend on the order of
   * arrival.
   */
  private String newId(Instant instant, double time) {
    String id = instant.toString();
    if (entries.find(id) == null && time != archive.until()) {
      return id;
    }
    long number =
        time == archive.until() ? total + 1 : after(time) - after(Math.nextDown(time)) + 1;
    while (entries.find(id + "#" + number) != null) {
      number++;
    }
    return id + "#" + number;
  }

  /** Compares all that a model can read but the time. */
  private static boolean sameMarks(Event one, Event other) {
    return Double.compare(one.magnitude(), other.magnitude()) == 0
        && Double.compare(one.latitude(), other.latitude()) == 0
        && Double.compare(one.longitude(), other.longitude()) == 0
        && Double.compare(one.x(), other.x()) == 0
        && Double.compare(one.y(), other.y()) == 0
        && Double.compare(one.duration(), other.duration()) == 0
        && Objects.equals(one.category(), other.category())
        && one.jumps().equals(other.jumps());
  }

  private static boolean before(@Nullable Instant first, @Nullable Instant second) {
    return first != null && second != null && first.isBefore(second);
  }
}
