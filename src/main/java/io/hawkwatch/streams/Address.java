package io.hawkwatch.streams;

import io.hawkwatch.wire.OutputTopic;
import java.nio.charset.StandardCharsets;

/**
 * Where an output record goes.
 *
 * @param stream decides the partition, so that a stream's records stay in order
 * @param key the stream's name, or for an attribution the JSON array of stream and id
 */
@SuppressWarnings("ArrayRecordComponent")
record Address(OutputTopic topic, String stream, byte[] key) {
  static Address of(OutputTopic topic, String stream) {
    return new Address(topic, stream, stream.getBytes(StandardCharsets.UTF_8));
  }
}
