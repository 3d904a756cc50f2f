package io.hawkwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.streams.admin.KafkaErrors;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class TransientFailureTest {
  @Test
  void aBrokersUnexpectedErrorInACommitPassesAndAFaultOfOursDoesNot() {
    KafkaException unexpected = new KafkaException("Unhandled error in EndTxnResponse");
    assertThat(KafkaErrors.isTransient(new StreamsException("commit", unexpected))).isTrue();
    assertThat(
            KafkaErrors.isTransient(new StreamsException("process", new IllegalStateException())))
        .isFalse();
  }
}
