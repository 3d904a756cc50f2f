package io.hawkwatch.streams;

import io.hawkwatch.wire.OutputTopic;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;

/**
 * The topology: input topics, {@link Intake}, a topic keyed by stream, {@link Watcher}, output
 * topics. Producers partition keys in different ways or send none, hence the topic in the middle.
 */
final class Pipeline {
  private static final String BY_STREAM = "by-stream";

  private Pipeline() {}

  static Topology build(
      Topics topics, int partitions, Shared shared, IntFunction<CatchUp> catchUps) {
    Map<OutputTopic, String> outputs =
        Stream.of(OutputTopic.values()).collect(Collectors.toMap(topic -> topic, topics::output));
    StreamsBuilder builder =
        new StreamsBuilder()
            .addStateStore(StreamStore.builder())
            .addStateStore(new BeforeCommit.Builder(Intake.COMMITS))
            .addStateStore(new BeforeCommit.Builder(Watcher.COMMITS));
    builder.stream(
            inputs(topics, shared.settings()),
            Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withTimestampExtractor(new WallclockTimestampExtractor())
                .withName("inputs"))
        .process(() -> new Intake(shared.settings(), catchUps), Named.as("intake"), Intake.COMMITS)
        .repartition(
            Repartitioned.with(Serdes.String(), new TransitSerde())
                .withName(BY_STREAM)
                .withNumberOfPartitions(partitions)
                .withStreamPartitioner(new ByStream<>(stream -> stream)))
        .process(() -> new Watcher(shared), Named.as("watcher"), StreamStore.NAME, Watcher.COMMITS)
        .to(
            (address, value, context) -> outputs.get(address.topic()),
            Produced.with(addresses(), Serdes.ByteArray())
                .withName("outputs")
                .withStreamPartitioner(new ByStream<>(Address::stream)));
    return builder.build();
  }

  static Set<String> inputs(Topics topics, ServiceSettings settings) {
    Set<String> inputs = new TreeSet<>(settings.inputs().keySet());
    inputs.add(topics.events());
    return inputs;
  }

  /** The name that Kafka Streams gives the topic in the middle. */
  static String byStreamTopic(Topics topics) {
    return topics.applicationId() + "-" + BY_STREAM + "-repartition";
  }

  static String changelogTopic(Topics topics) {
    return topics.applicationId() + "-" + StreamStore.NAME + "-changelog";
  }

  private static Serde<Address> addresses() {
    return Serdes.serdeFrom(
        (topic, address) -> address.key(),
        (topic, bytes) -> {
          throw new UnsupportedOperationException("the topology does not read its outputs");
        });
  }
}
