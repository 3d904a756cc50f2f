package io.hawkwatch.streams;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Gathers a transaction's records by stream, so that the topic in the middle, the store and the
 * monitor are each visited once for many records. That delays nothing, since no record can be read
 * before its transaction commits.
 */
final class Bundler {
  static final int MOST_RECORDS = 256;
  private static final int MOST_BYTES = 128 << 10;

  private final BiConsumer<String, Transit.Bundle> send;
  private final Map<String, Open> open = new LinkedHashMap<>();

  private static final class Open {
    final List<Transit.Routed> records = new ArrayList<>();
    int bytes;
  }

  Bundler(BiConsumer<String, Transit.Bundle> send) {
    this.send = send;
  }

  void add(String stream, Transit.Routed record) {
    Open bundle = open.computeIfAbsent(stream, name -> new Open());
    bundle.records.add(record);
    bundle.bytes += record.origin().size();
    if (bundle.records.size() == MOST_RECORDS || bundle.bytes > MOST_BYTES) {
      open.remove(stream);
      send.accept(stream, new Transit.Bundle(bundle.records));
    }
  }

  void flush() {
    open.forEach((stream, bundle) -> send.accept(stream, new Transit.Bundle(bundle.records)));
    open.clear();
  }
}
