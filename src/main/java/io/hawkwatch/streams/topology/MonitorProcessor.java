package io.hawkwatch.streams.topology;

import io.hawkwatch.streams.task.InstanceContext;
import io.hawkwatch.streams.task.OutputAddress;
import io.hawkwatch.streams.task.OutputWriter;
import io.hawkwatch.streams.task.RepartitionMessage;
import io.hawkwatch.streams.task.StreamStore;
import io.hawkwatch.streams.task.TaskStreams;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shares a stream thread between new records and deferred work: finished jobs, saved streams to
 * load, and records that were held back. It never blocks, so no transaction stays open for long.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init() first.
final class MonitorProcessor
    implements Processor<String, RepartitionMessage, OutputAddress, byte[]> {
  static final String COMMITS = "watcher-commits";

  private static final Logger LOG = LoggerFactory.getLogger(MonitorProcessor.class);
  private static final Duration PUNCTUATION_INTERVAL = Duration.ofMillis(20);
  private static final long SLICE_NANOS = Duration.ofMillis(100).toNanos();

  /**
   * Kafka Streams counts a bundle as one record, and may pass on hundreds before it checks whether
   * to commit. The rest are then held.
   */
  private static final long TRANSACTION_NANOS = Duration.ofSeconds(3).toNanos();

  private static final ThreadLocal<ThreadBudget> BUDGET =
      ThreadLocal.withInitial(ThreadBudget::new);

  private final InstanceContext instance;
  private ProcessorContext<OutputAddress, byte[]> context;
  private OutputWriter output;
  private IdleClock clock;
  private EarlyCommits commits;
  private @Nullable TaskStreams streams;
  private @Nullable Cancellable punctuation;

  /**
   * Keeps the deferred work of a thread's tasks to half its time while records are coming. Kafka
   * Streams would otherwise pass on a single record between two long punctuations.
   */
  private static final class ThreadBudget {
    boolean recordsCame;
    long owedNanos;
    long lastWorkNanos;

    /** The time spent on records since the last commit. */
    long uncommittedNanos;
  }

  MonitorProcessor(InstanceContext instance) {
    this.instance = instance;
  }

  /**
   * A revived task calls this again on a store that was rolled back, so nothing is carried over.
   */
  @Override
  public void init(ProcessorContext<OutputAddress, byte[]> context) {
    close();
    this.context = context;
    output = new OutputWriter(context, instance.meters());
    clock = new IdleClock(instance.now());
    KeyValueStore<String, byte[]> store = context.getStateStore(StreamStore.NAME);
    streams = new TaskStreams(instance, store, output);
    commits = new EarlyCommits(context);
    BeforeCommit.call(
        context,
        COMMITS,
        () -> {
          BUDGET.get().uncommittedNanos = 0;
          commits.committing();
        });
    schedulePunctuationIfBusy();
  }

  @Override
  public void process(Record<String, RepartitionMessage> record) {
    TaskStreams streams = streams();
    long millis = context.currentSystemTimeMs();
    long started = instance.now();
    ThreadBudget budget = BUDGET.get();
    budget.recordsCame = true;
    BooleanSupplier inTime =
        () -> budget.uncommittedNanos + instance.now() - started < TRANSACTION_NANOS;
    if (inTime.getAsBoolean()) {
      streams.completeNext();
    }
    if (record.value() instanceof RepartitionMessage.Bundle bundle) {
      streams.offer(record.key(), bundle.records(), millis, inTime);
      if (commits.due() && !streams.behind()) {
        context.commit();
      }
    } else if (record.value() instanceof RepartitionMessage.Refused refused) {
      output.reject(refused.reason(), refused.origin());
    } else if (record.value() instanceof RepartitionMessage.Forget) {
      streams.delete(record.key());
    } else if (record.value() instanceof RepartitionMessage.Tick tick) {
      clock.tick(tick, instance.now()).ifPresent(elapsed -> endRound(elapsed, millis));
    }
    budget.uncommittedNanos += instance.now() - started;
    schedulePunctuationIfBusy();
  }

  @Override
  public void close() {
    if (streams != null) {
      streams.close();
    }
    streams = null;
    cancelPunctuation();
  }

  private void endRound(Duration elapsed, long millis) {
    if (clock.cameToAStandstill()) {
      LOG.warn(
          "No silence can be found in the streams of partition {}, because Kafka or this instance"
              + " keeps stalling for seconds. Their gap alerts wait until that ends. Give both more"
              + " processor time, or lower the Kafka property commit.interval.ms if it was raised.",
          context.taskId().partition());
    }
    streams().endRound(elapsed, millis);
  }

  private void runDeferredWork(long millis) {
    ThreadBudget budget = BUDGET.get();
    long started = instance.now();
    if (budget.recordsCame) {
      long sinceWork = started - budget.lastWorkNanos;
      if (sinceWork >= 0 && sinceWork < budget.owedNanos) {
        return;
      }
      budget.recordsCame = false;
      budget.owedNanos = 0;
    }
    TaskStreams streams = streams();
    BooleanSupplier inTime = () -> instance.now() - started < SLICE_NANOS;
    boolean more = true;
    while (more && inTime.getAsBoolean()) {
      more = streams.completeNext() || streams.loadNext() || streams.release(millis, inTime);
    }
    budget.lastWorkNanos = instance.now();
    budget.owedNanos = Math.min(budget.owedNanos + budget.lastWorkNanos - started, 4 * SLICE_NANOS);
    // A punctuation forces a commit, so an idle task should have none.
    if (!streams.busy()) {
      cancelPunctuation();
    }
  }

  private void schedulePunctuationIfBusy() {
    if (punctuation == null && streams().busy()) {
      punctuation =
          context.schedule(
              PUNCTUATION_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::runDeferredWork);
    }
  }

  private void cancelPunctuation() {
    if (punctuation != null) {
      punctuation.cancel();
      punctuation = null;
    }
  }

  private TaskStreams streams() {
    return Objects.requireNonNull(streams);
  }
}
