package io.hawkwatch.streams;

import io.hawkwatch.streams.admin.DataDirectory;
import io.hawkwatch.streams.admin.KafkaSettings;
import io.hawkwatch.streams.task.ServiceSettings;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;

/** The configuration of Kafka Streams. The user's Kafka properties can change its tuning. */
final class StreamsProperties {
  private static final String SESSION_TIMEOUT = "session.timeout.ms";
  private static final String TRANSACTION_TIMEOUT = "transaction.timeout.ms";

  private StreamsProperties() {}

  static Properties of(
      KafkaSettings kafka, ServiceSettings settings, DataDirectory data, URI advertised) {
    Map<String, Object> tuning = new HashMap<>();
    int cores = Runtime.getRuntime().availableProcessors();
    // A single thread that parses and also runs every monitor is nearly always busy, and events
    // queue for it.
    tuning.put("num.stream.threads", Math.max(Math.min(2, cores), cores / 4));
    tuning.put("num.standby.replicas", settings.standbyReplicas());
    tuning.put(
        "replication.factor", Objects.requireNonNullElse(kafka.topics().replicationFactor(), -1));
    tuning.put("poll.ms", 25);
    // Records are not merged by timestamp, so no partition need wait for another.
    tuning.put("max.task.idle.ms", -1);
    tuning.put("probing.rebalance.interval.ms", 60_000);
    tuning.put("compression.type", "lz4");
    tuning.put("batch.size", 131_072);
    // With more, a batch can overtake a retried one, which the broker refuses and logs as an error.
    tuning.put("max.in.flight.requests.per.connection", 1);
    // A restart on the same data directory takes its old place at once. The timeouts say how soon
    // other instances take over from one that is gone for good.
    tuning.put("main.consumer.group.instance.id", data.instanceId());
    tuning.put(SESSION_TIMEOUT, 10_000);
    tuning.put("heartbeat.interval.ms", 1000);
    tuning.put(TRANSACTION_TIMEOUT, 15_000);

    Map<String, Object> required = new HashMap<>();
    required.put("application.id", kafka.topics().applicationId());
    required.put("application.server", advertised.getHost() + ":" + advertised.getPort());
    required.put("processing.guarantee", "exactly_once_v2");
    required.put("state.dir", data.state().toString());

    Properties properties = new Properties();
    properties.putAll(kafka.client(tuning, required));
    return properties;
  }

  static Duration transactionTimeout(Properties properties) {
    return duration(properties, TRANSACTION_TIMEOUT, "producer.");
  }

  static Duration sessionTimeout(Properties properties) {
    return duration(properties, SESSION_TIMEOUT, "consumer.", "main.consumer.");
  }

  /** A setting of a configuration that Kafka Streams has accepted. A later prefix wins. */
  private static Duration duration(Properties properties, String name, String... prefixes) {
    Object millis = properties.get(name);
    for (String prefix : prefixes) {
      millis = properties.getOrDefault(prefix + name, millis);
    }
    return Duration.ofMillis(Long.parseLong(String.valueOf(millis).strip()));
  }
}
