package io.hawkwatch.streams;

import io.hawkwatch.monitor.AttributionRecord;
import io.hawkwatch.monitor.AttributionWithdrawal;
import io.hawkwatch.monitor.Output;
import io.hawkwatch.wire.AttributionWriter;
import io.hawkwatch.wire.Json;
import io.hawkwatch.wire.OutputTopic;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes one task's output records. They are stamped with the wall clock, since Kafka refuses times
 * before 1970 and its retention would delete those of old events.
 */
final class Outlet {
  private static final Logger LOG = LoggerFactory.getLogger(Outlet.class);
  private static final long QUIET_MILLIS = 60_000;

  private final ProcessorContext<Address, byte[]> context;
  private final ServiceMeters meters;
  private final AttributionWriter attributions = new AttributionWriter();
  private long quietUntil;

  Outlet(ProcessorContext<Address, byte[]> context, ServiceMeters meters) {
    this.context = context;
    this.meters = meters;
  }

  void publish(Output output) {
    if (output instanceof AttributionRecord attribution) {
      forward(address(output, attribution.id()), attributions.value(attribution));
    } else if (output instanceof AttributionWithdrawal withdrawal) {
      forward(address(output, withdrawal.id()), null);
    } else {
      forward(Address.of(OutputTopic.of(output), output.stream()), Json.bytes(output));
    }
  }

  void reject(String reason, Origin origin) {
    forward(
        Address.of(OutputTopic.REJECTED, origin.topic()), Json.bytes(Rejection.of(reason, origin)));
    meters.rejected.increment();
    if (context.currentSystemTimeMs() >= quietUntil) {
      quietUntil = context.currentSystemTimeMs() + QUIET_MILLIS;
      LOG.warn(
          "Rejected offset {} of {}-{}: {} Run hawkwatch tail rejected to see every one.",
          origin.offset(),
          origin.topic(),
          origin.partition(),
          Json.text(reason));
    }
  }

  private Address address(Output output, String id) {
    return new Address(
        OutputTopic.ATTRIBUTIONS, output.stream(), attributions.key(output.stream(), id));
  }

  private void forward(Address address, byte @Nullable [] value) {
    context.forward(new Record<>(address, value, context.currentSystemTimeMs()));
    meters.published(address.topic());
  }
}
