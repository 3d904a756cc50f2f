package io.hawkwatch.catalogue;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.spatial.Place;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An event in a stream's catalogue, with what was last published of it. Jobs on other threads read
 * only the event. A catalogue packs its older events and unpacks them on demand, so one event may
 * have several equal objects, of which {@link Catalogue#current} gives the one that is up to date.
 */
public final class CatalogueEntry {
  static final Comparator<CatalogueEntry> ORDER =
      Comparator.<CatalogueEntry>comparingDouble(entry -> entry.time)
          .thenComparing(entry -> entry.id);

  public final String id;
  public final double time;
  public final double magnitude;
  public final @Nullable Place place;

  /** Tells an event from its earlier and later revisions. */
  final int serial;

  /** The number of the page that it is saved in. */
  long page = EventPages.ALONE;

  /** Set while this is the catalogue's own object for the event. */
  @Nullable EventBlock block;

  private final long second;
  private final int nano;

  private @Nullable Event fullEvent;

  /** Null until an attribution has been published. */
  private @Nullable String cluster;

  private @Nullable String firstParent;
  private @Nullable String secondParent;
  private @Nullable String thirdParent;
  private double background;
  private double unobserved;
  private boolean provisional;

  public CatalogueEntry(String id, Event event) {
    this(id, 0, event);
  }

  CatalogueEntry(String id, int serial, Event event) {
    this(id, serial, event.time(), event.magnitude(), event.bare() ? null : event);
  }

  CatalogueEntry(
      String id, int serial, Instant instant, double magnitude, @Nullable Event details) {
    this.id = id;
    this.serial = serial;
    this.magnitude = magnitude;
    time = Days.of(instant);
    second = instant.getEpochSecond();
    nano = instant.getNano();
    place = details == null ? null : Place.orNull(details.latitude(), details.longitude());
    fullEvent = details;
  }

  /** Null if the id, time and magnitude are all there is to it. */
  @Nullable Event details() {
    return fullEvent;
  }

  public Event event() {
    Event kept = fullEvent;
    return kept != null ? kept : Event.of(id, instant(), magnitude);
  }

  /** The time as it was sent. */
  public Instant instant() {
    Event kept = fullEvent;
    return kept != null ? kept.time() : Instant.ofEpochSecond(second, nano);
  }

  int jumps() {
    return fullEvent == null ? 0 : fullEvent.jumps().size();
  }

  /** Takes a revision that leaves alone all that a model can read. */
  void revise(Event event) {
    fullEvent = event;
  }

  public boolean attributed() {
    return cluster != null;
  }

  /** Whether it has no attribution yet, or one that rests on too little. */
  public boolean provisional() {
    return cluster == null || provisional;
  }

  public String cluster() {
    return cluster == null ? id : cluster;
  }

  public @Nullable PublishedAttribution published() {
    if (cluster == null) {
      return null;
    }
    List<String> parents =
        firstParent == null
            ? List.of()
            : secondParent == null
                ? List.of(firstParent)
                : thirdParent == null
                    ? List.of(firstParent, secondParent)
                    : List.of(firstParent, secondParent, thirdParent);
    return new PublishedAttribution(background, unobserved, parents, cluster, provisional);
  }

  /** Remembers an attribution, which lists at most three parents. */
  public void publish(PublishedAttribution published) {
    List<String> parents = published.parents();
    firstParent = parents.isEmpty() ? null : parents.get(0);
    secondParent = parents.size() < 2 ? null : parents.get(1);
    thirdParent = parents.size() < 3 ? null : parents.get(2);
    background = published.background();
    unobserved = published.unobserved();
    cluster = published.cluster();
    provisional = published.provisional();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CatalogueEntry entry
        && serial == entry.serial
        && time == entry.time
        && id.equals(entry.id);
  }

  @Override
  public int hashCode() {
    return serial;
  }
}
