package io.hawkwatch.streams;

import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Shares a stream thread's time between records, finished jobs, the idle clock and waiting for
 * refits, without ever holding a transaction open for long.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init() first.
final class Watcher implements Processor<String, Transit, Address, byte[]> {
  private static final Duration WAKE_EVERY = Duration.ofMillis(20);
  private static final long SLICE_NANOS = Duration.ofMillis(200).toNanos();
  private static final long LONGEST_WAIT_NANOS = Duration.ofSeconds(1).toNanos();

  /**
   * What a thread has spent on waiting since it last punctuated, which Kafka Streams does just
   * before it commits. All the thread's tasks share one transaction, and so one allowance.
   */
  private static final ThreadLocal<long[]> WAITED = ThreadLocal.withInitial(() -> new long[1]);

  private final Shared shared;
  private ProcessorContext<Address, byte[]> context;
  private Outlet outlet;
  private IdleClock clock;
  private @Nullable TaskStreams streams;
  private @Nullable Cancellable waking;

  Watcher(Shared shared) {
    this.shared = shared;
  }

  /**
   * A revived task calls this again on a store that was rolled back, so nothing is carried over.
   */
  @Override
  public void init(ProcessorContext<Address, byte[]> context) {
    close();
    this.context = context;
    outlet = new Outlet(context, shared.meters());
    clock = new IdleClock(now());
    streams =
        new TaskStreams(shared, new StreamStore(context.getStateStore(StreamStore.NAME)), outlet);
    stayAwakeIfBusy();
  }

  @Override
  public void process(Record<String, Transit> record) {
    TaskStreams streams = streams();
    long millis = context.currentSystemTimeMs();
    streams.completeNext(0);
    if (record.value() instanceof Transit.Routed routed) {
      Watched watched = streams.accept(record.key(), routed, millis);
      if (watched != null) {
        waitWhileBehind(watched);
      }
    } else if (record.value() instanceof Transit.Refused refused) {
      outlet.reject(refused.reason(), refused.origin());
    } else if (record.value() instanceof Transit.Tick tick) {
      clock.tick(tick, now()).ifPresent(elapsed -> streams.endRound(elapsed, millis));
    }
    stayAwakeIfBusy();
  }

  @Override
  public void close() {
    if (streams != null) {
      streams.close();
    }
    streams = null;
    sleep();
  }

  private void waitWhileBehind(Watched watched) {
    while (!watched.dropped()) {
      long started = now();
      long patience = watched.pace().patience(started);
      if (patience <= 0 || !watched.behind()) {
        return;
      }
      long[] waited = WAITED.get();
      if (waited[0] >= LONGEST_WAIT_NANOS) {
        return;
      }
      boolean completed =
          streams().completeNext(Math.min(patience, LONGEST_WAIT_NANOS - waited[0]));
      waited[0] += now() - started;
      if (!completed) {
        return;
      }
    }
  }

  private void wake() {
    WAITED.get()[0] = 0;
    long until = now() + SLICE_NANOS;
    boolean more = true;
    while (more && now() - until < 0) {
      more = streams().completeNext(0) || streams().loadNext();
    }
    // A punctuation forces a commit, so an idle task should have none.
    if (!streams().busy()) {
      sleep();
    }
  }

  private void stayAwakeIfBusy() {
    if (waking == null && streams().busy()) {
      waking = context.schedule(WAKE_EVERY, PunctuationType.WALL_CLOCK_TIME, millis -> wake());
    }
  }

  private void sleep() {
    if (waking != null) {
      waking.cancel();
      waking = null;
    }
  }

  private TaskStreams streams() {
    return Objects.requireNonNull(streams);
  }

  private long now() {
    return shared.nanoTime().getAsLong();
  }
}
