package io.hawkwatch.streams;

import java.util.Arrays;

/**
 * Where an input record stood and what it said, kept in case it has to be rejected.
 *
 * @param excerpt the record's first {@link #LONGEST_EXCERPT} bytes
 * @param size the whole record's length in bytes
 */
record Origin(String topic, int partition, long offset, byte[] excerpt, int size) {
  static final int LONGEST_EXCERPT = 8192;

  static Origin of(String topic, int partition, long offset, byte[] record) {
    byte[] excerpt =
        record.length > LONGEST_EXCERPT ? Arrays.copyOf(record, LONGEST_EXCERPT) : record;
    return new Origin(topic, partition, offset, excerpt, record.length);
  }
}
