package io.hawkwatch.streams.topology;

import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * Commits a task's thread at half the configured interval, because a record waits for two commits.
 */
final class EarlyCommits {
  /** Kafka Streams' own default with exactly-once processing. */
  private static final long USUAL_MILLIS = 100;

  private final ProcessorContext<?, ?> context;
  private final long halfInterval;
  private long committed;

  EarlyCommits(ProcessorContext<?, ?> context) {
    this.context = context;
    Object interval =
        context.appConfigs().getOrDefault(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, USUAL_MILLIS);
    halfInterval = Long.parseLong(interval.toString().strip()) / 2;
  }

  /** Call at each commit. */
  void committing() {
    committed = context.currentSystemTimeMs();
  }

  /** Whether a record that is part of no backlog should ask for a commit. */
  boolean due() {
    return context.currentSystemTimeMs() - committed >= halfInterval;
  }
}
