package io.hawkwatch.streams;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A queue for each stream of the records that wait for its refit. The queues are in the task's
 * store, under {@code q<number in 16 hex digits><stream>}, so they take no heap and survive a
 * crash.
 */
final class HeldRecords {
  private static final String PREFIX = "q";
  private static final HexFormat HEX = HexFormat.of();

  private final KeyValueStore<String, byte[]> store;
  private final Roster roster;
  private final Map<String, Range> queues = new LinkedHashMap<>();

  private static final class Range {
    long first;
    long end;

    Range(long first) {
      this.first = first;
    }
  }

  HeldRecords(KeyValueStore<String, byte[]> store, Roster roster) {
    this.store = store;
    this.roster = roster;
    try (KeyValueIterator<String, byte[]> held = store.prefixScan(PREFIX, new StringSerializer())) {
      while (held.hasNext()) {
        String key = held.next().key;
        if (key.startsWith(PREFIX)) {
          long number = HexFormat.fromHexDigitsToLong(key, 1, 17);
          queues.computeIfAbsent(key.substring(17), stream -> new Range(number)).end = number + 1;
          roster.held.incrementAndGet();
        }
      }
    }
  }

  boolean has(String stream) {
    return queues.containsKey(stream);
  }

  boolean isEmpty() {
    return queues.isEmpty();
  }

  /** The streams that have a queue; the one that was served longest ago comes first. */
  List<String> streams() {
    return List.copyOf(queues.keySet());
  }

  void add(String stream, Transit.Routed record) {
    store.put(
        key(stream, queues.computeIfAbsent(stream, s -> new Range(0)).end++),
        TransitSerde.write(record));
    roster.held.incrementAndGet();
  }

  Transit.Routed last(String stream) {
    return read(key(stream, Objects.requireNonNull(queues.get(stream)).end - 1));
  }

  Transit.Routed removeFirst(String stream) {
    Range queue = Objects.requireNonNull(queues.remove(stream));
    String key = key(stream, queue.first++);
    if (queue.first < queue.end) {
      queues.put(stream, queue);
    }
    Transit.Routed record = read(key);
    store.put(key, null);
    roster.held.decrementAndGet();
    return record;
  }

  /** The queues stay in the store, for the task's next owner. */
  void close() {
    queues.values().forEach(queue -> roster.held.addAndGet(queue.first - queue.end));
    queues.clear();
  }

  private Transit.Routed read(String key) {
    return (Transit.Routed) TransitSerde.read(store.get(key));
  }

  private static String key(String stream, long number) {
    return PREFIX + HEX.toHexDigits(number) + stream;
  }
}
