package io.hawkwatch.streams;

import io.hawkwatch.event.BadInputException;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The streams of all this instance's tasks: how many there are, and those in memory by name. */
final class Roster {
  /** How many records wait in {@link HeldRecords}. */
  final AtomicLong held = new AtomicLong();

  /** How many saved streams have yet to be brought into memory. */
  final AtomicInteger loading = new AtomicInteger();

  private final int limit;
  private final AtomicInteger count = new AtomicInteger();
  private final Map<String, Watched> inMemory = new ConcurrentHashMap<>();

  Roster(int limit) {
    this.limit = limit;
  }

  /** Counts a new stream, or refuses it if the instance is full. */
  void admit(String stream) {
    if (count.incrementAndGet() > limit) {
      count.decrementAndGet();
      throw new BadInputException(
          "the stream \""
              + stream
              + "\" is new, and this instance already watches its limit of "
              + limit
              + " streams. Check that the stream's name or the record's key is not an event's id;"
              + " otherwise raise the setting max-streams or start another instance.");
    }
  }

  /** Counts streams that came with a task or left. Those that exist are never refused. */
  void adjust(int change) {
    count.addAndGet(change);
  }

  void show(Watched watched) {
    inMemory.put(watched.stream(), watched);
  }

  void hide(Watched watched) {
    inMemory.remove(watched.stream(), watched);
  }

  Optional<Watched> find(String stream) {
    return Optional.ofNullable(inMemory.get(stream)).filter(watched -> !watched.blank());
  }

  Collection<Watched> all() {
    return inMemory.values().stream().filter(watched -> !watched.blank()).toList();
  }
}
