package io.hawkwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.cli.settings.Settings;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.StreamInput;
import io.hawkwatch.feed.registry.LoopbackRegistry;
import io.hawkwatch.feed.registry.QuakeSchemas;
import io.hawkwatch.feed.registry.SchemaRegistry;
import io.hawkwatch.records.AttributionRecord;
import io.hawkwatch.records.PosteriorRecord;
import io.hawkwatch.streams.admin.KafkaSettings;
import io.hawkwatch.streams.admin.Publisher;
import io.hawkwatch.streams.task.Rejection;
import io.hawkwatch.streams.task.ServiceSettings;
import io.hawkwatch.wire.FieldMapping;
import io.hawkwatch.wire.OutputTopic;
import io.hawkwatch.wire.Times;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Avro and Protobuf on a real broker, with a registry on loopback. */
class BinaryInputTest {
  private static final int EVENTS = 60;

  @TempDir Path folder;
  private final KafkaSettings kafka = TestKafka.fresh();
  private final LoopbackRegistry registry = new LoopbackRegistry();
  private final QuakeSchemas schemas = new QuakeSchemas(registry);
  private final KafkaProducer<byte[], byte[]> producer =
      new KafkaProducer<>(
          kafka.client(Map.of("max.in.flight.requests.per.connection", 1), Map.of()),
          new ByteArraySerializer(),
          new ByteArraySerializer());

  @AfterEach
  void stop() {
    producer.close();
    registry.close();
  }

  @Test
  void theSameEventsGetTheSameAttributionsInEveryFormatAndBadRecordsTheirReasons() {
    Map<String, Function<Event, byte[]>> formats =
        Map.of("json", schemas::json, "avro", schemas::avro, "protobuf", schemas::protobuf);
    List<Event> quakes = quakes();
    Map<String, KafkaSettings> topics = new HashMap<>();
    formats.forEach(
        (format, writer) -> {
          KafkaSettings own = TestKafka.fresh();
          topics.put(format, own);
          byte[] whole = writer.apply(quakes.get(0));
          send(own, Arrays.copyOf(whole, whole.length - 2));
          quakes.forEach(quake -> send(own, writer.apply(quake)));
        });
    Instant last = quakes.get(EVENTS - 1).time().minusSeconds(1);
    try (InProcessService json = start(topics.get("json"), folder.resolve("json"));
        InProcessService avro = start(topics.get("avro"), folder.resolve("avro"));
        InProcessService protobuf = start(topics.get("protobuf"), folder.resolve("protobuf"))) {
      List.of(json, avro, protobuf).forEach(service -> service.awaitEvents("s", EVENTS));
      for (KafkaSettings own : topics.values()) {
        InProcessService.patiently()
            .until(
                () ->
                    Outputs.read(own, OutputTopic.POSTERIORS, PosteriorRecord.class).stream()
                        .anyMatch(fit -> !fit.time().isBefore(last)));
      }
    }

    Map<String, List<AttributionRecord>> attributions = new HashMap<>();
    topics.forEach(
        (format, own) -> {
          attributions.put(format, Outputs.attributions(own, "s"));
          assertThat(Outputs.read(own, OutputTopic.REJECTED, Rejection.class))
              .map(Rejection::reason)
              .singleElement()
              .asString()
              .contains(format.equals("json") ? "not valid JSON" : "does not fit its schema");
        });

    assertThat(attributions.get("json")).hasSize(EVENTS).anyMatch(it -> it.background() < 0.5);
    assertThat(attributions.get("avro"))
        .containsExactlyInAnyOrderElementsOf(attributions.get("json"));
    assertThat(attributions.get("protobuf"))
        .containsExactlyInAnyOrderElementsOf(attributions.get("json"));
  }

  @Test
  void aRegistryThatIsDownDelaysRecordsThroughARestartAndRejectsNone() {
    List<Event> quakes = quakes();
    registry.outage = 503;
    send(kafka, schemas.json(quakes.get(0)));
    send(kafka, schemas.avro(quakes.get(1)));
    send(kafka, schemas.json(quakes.get(2)));
    send(kafka, schemas.protobuf(quakes.get(3)));

    try (InProcessService service = start(kafka, folder);
        Publisher other = Publisher.open(kafka)) {
      other.send(new StreamInput("other", quakes.get(0)));
      service.awaitEvents("other", 1);
      InProcessService.patiently().until(() -> registry.requests.get() > 6);
      service.awaitEvents("s", 1);
      assertThat(service.service.ready()).isFalse();
    }
    try (InProcessService service = start(kafka, folder)) {
      service.awaitEvents("s", 1);
      registry.outage = 0;
      service.awaitEvents("s", 4);
      InProcessService.patiently().until(service.service::ready);
    }

    assertThat(TestKafka.read(kafka, "rejected")).isEmpty();
  }

  /** Pairs of a shock and an aftershock. */
  private static List<Event> quakes() {
    Random random = new Random(1);
    List<Event> quakes = new ArrayList<>();
    Instant time = Instant.parse("2020-01-01T00:00:00Z");
    for (int i = 0; i < EVENTS; i++) {
      time = time.plusMillis((long) (random.nextExponential() * (i % 2 == 0 ? 1e8 : 1e5)));
      quakes.add(
          Event.at(time)
              .withId("q" + i)
              .withMagnitude((20 + Math.round(4 * random.nextExponential())) / 10.0)
              .withCoordinates(35 + random.nextDouble() / 50, -118 + random.nextDouble() / 50));
    }
    return quakes;
  }

  private static String topic(KafkaSettings kafka) {
    return kafka.topics().prefix() + "quakes";
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost record would fail the test.
  private void send(KafkaSettings to, byte[] value) {
    producer.send(new ProducerRecord<>(topic(to), value));
  }

  private InProcessService start(KafkaSettings on, Path data) {
    producer.flush();
    Settings settings =
        Settings.load(
            Map.of(),
            Map.of(
                "HAWKWATCH_MODEL", "exponential",
                "HAWKWATCH_BACKGROUND", "constant",
                "HAWKWATCH_MIN_MAGNITUDE", "2"),
            null);
    ServiceSettings usual = ServiceSettings.DEFAULTS;
    // A stream that moved to a second thread would get further refits, and so other seeds.
    return new InProcessService(
        TestKafka.withProperties(on, Map.of("num.stream.threads", "1")),
        new ServiceSettings(
            settings::monitor,
            Map.of(topic(on), FieldMapping.of(QuakeSchemas.FIELDS, "s", Times.UTC)),
            usual.routing(),
            usual.maxStreams(),
            usual.expireAfter(),
            usual.futureTolerance(),
            1,
            0,
            SchemaRegistry.at(registry.address(), LoopbackRegistry.LOGIN)),
        data);
  }
}
