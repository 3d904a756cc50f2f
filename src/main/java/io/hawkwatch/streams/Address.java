package io.hawkwatch.streams;

import io.hawkwatch.monitor.AttributionRecord;
import io.hawkwatch.monitor.AttributionWithdrawal;
import io.hawkwatch.monitor.Output;
import io.hawkwatch.wire.Json;
import io.hawkwatch.wire.OutputTopic;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where an output record goes.
 *
 * @param stream decides the partition, so that a stream's records stay in order
 * @param id the event that an attribution is about; null for any other record
 */
record Address(OutputTopic topic, String stream, @Nullable String id) {
  static Address of(Output output) {
    String id =
        output instanceof AttributionRecord attribution
            ? attribution.id()
            : output instanceof AttributionWithdrawal withdrawal ? withdrawal.id() : null;
    return new Address(OutputTopic.of(output), output.stream(), id);
  }

  /** The stream's name, or for an attribution the JSON array of stream and id. */
  byte[] key() {
    return id == null ? stream.getBytes(StandardCharsets.UTF_8) : Json.bytes(List.of(stream, id));
  }
}
