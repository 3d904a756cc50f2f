package io.hawkwatch.streams.topology;

import io.hawkwatch.event.StreamInput;
import io.hawkwatch.feed.registry.SchemaRegistry;
import io.hawkwatch.streams.admin.ForgetRequest;
import io.hawkwatch.streams.task.RecordOrigin;
import io.hawkwatch.streams.task.Rejection;
import io.hawkwatch.streams.task.RepartitionMessage;
import io.hawkwatch.streams.task.ServiceSettings;
import io.hawkwatch.wire.FieldMapping;
import io.hawkwatch.wire.InputJson;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Parses and routes input records, bundles them by stream, and ticks while it keeps up. */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init() first.
final class ParseProcessor implements Processor<byte[], byte[], String, RepartitionMessage> {
  static final String COMMITS = "intake-commits";

  private final ServiceSettings settings;
  private final IntFunction<CatchUpDetector> detectors;
  private ProcessorContext<String, RepartitionMessage> context;
  private CatchUpDetector catchUp;
  private Bundler bundler;
  private EarlyCommits commits;

  ParseProcessor(ServiceSettings settings, IntFunction<CatchUpDetector> detectors) {
    this.settings = settings;
    this.detectors = detectors;
  }

  @Override
  public void init(ProcessorContext<String, RepartitionMessage> context) {
    this.context = context;
    this.catchUp = detectors.apply(context.taskId().partition());
    // A revived task reads its uncommitted records again, so what had been gathered is dropped.
    this.bundler =
        new Bundler((stream, bundle) -> forward(stream, bundle, context.currentSystemTimeMs()));
    commits = new EarlyCommits(context);
    BeforeCommit.call(
        context,
        COMMITS,
        () -> {
          bundler.flush();
          commits.committing();
        });
    context.schedule(IdleClock.TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata at = context.recordMetadata().orElseThrow();
    catchUp.passed(at.topic(), at.offset());
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    RecordOrigin origin = origin(at, value);
    long now = context.currentSystemTimeMs();
    if (commits.due() && catchUp.fresh(at.topic(), at.offset())) {
      context.commit();
    }
    String forgotten = ForgetRequest.stream(record.headers());
    if (forgotten != null) {
      bundler.flush();
      forward(forgotten, new RepartitionMessage.Forget(), now);
      return;
    }
    List<StreamInput> routed;
    try {
      FieldMapping mapping = settings.inputs().getOrDefault(at.topic(), FieldMapping.STANDARD);
      byte[] key = record.key();
      if (SchemaRegistry.isFramed(value)) {
        origin = origin(at, Base64.getEncoder().encode(value));
        value = settings.registry().toJson(value);
        origin = origin(at, value);
        key = SchemaRegistry.isFramed(key) ? null : key;
      }
      StreamInput parsed = InputJson.read(value, key, mapping);
      settings.requireNotAhead(parsed.input(), now);
      routed = settings.routing().route(parsed);
    } catch (RuntimeException e) {
      forward("", new RepartitionMessage.Refused(Rejection.reason(e), origin), now);
      return;
    }
    for (StreamInput each : routed) {
      bundler.add(each.stream(), new RepartitionMessage.Routed(each.input(), origin));
    }
  }

  private static RecordOrigin origin(RecordMetadata at, byte[] shown) {
    return RecordOrigin.of(at.topic(), at.partition(), at.offset(), shown);
  }

  private void tick(long now) {
    int parser = context.taskId().partition();
    bundler.flush();
    catchUp
        .check()
        .ifPresent(
            ends -> forward("", new RepartitionMessage.Tick(parser, ends.parsers(), now), now));
  }

  private void forward(String key, RepartitionMessage message, long millis) {
    context.forward(new Record<>(key, message, millis));
  }
}
