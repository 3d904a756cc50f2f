package io.hawkwatch.streams.task;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.event.Deletion;
import io.hawkwatch.monitor.state.Job;
import io.hawkwatch.streams.task.RepartitionMessage.Routed;
import io.hawkwatch.wire.Json;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The streams of one task, from their first record until they expire. */
public final class TaskStreams {
  private static final Logger LOG = LoggerFactory.getLogger(TaskStreams.class);

  /** An idle stream's clock is saved this seldom. Losing it in a crash delays an alert. */
  private static final int ROUNDS_BETWEEN_SAVES = 30;

  /**
   * Rounds end only while the input is caught up with, so this long without one means a backlog.
   */
  private static final long BACKLOG_NANOS = Duration.ofSeconds(3).toNanos();

  private static final String EXPIRED =
      "The stream has been idle for so long that it is no longer watched. It starts afresh if records come again.";
  private static final String DELETED =
      "The stream was deleted. It starts afresh if records come again.";

  private final InstanceContext instance;
  private final StreamStore store;
  private final HistoryStore history;
  private final HeldRecords held;
  private final OutputWriter output;
  private final NotificationGate notifications;
  private final TaskJobs jobs;
  private final MonitorRunner runner;
  private final QuietStreams quietStreams;
  private final Map<String, StreamEntry> entries = new HashMap<>();
  private final Deque<StreamEntry> toLoad = new ArrayDeque<>();
  private long roundEnded;

  public TaskStreams(
      InstanceContext instance, KeyValueStore<String, byte[]> saved, OutputWriter output) {
    this.instance = instance;
    this.output = output;
    roundEnded = instance.now();
    store = new StreamStore(saved);
    history = new HistoryStore(saved);
    store.streams().forEach(this::addEntry);
    entries.values().forEach(this::loadSoon);
    instance.streamRegistry().adjust(entries.size());
    held = new HeldRecords(saved, instance.streamRegistry());
    for (String stream : held.streams()) {
      held.last(stream)
          .forEach(record -> entry(stream).backlog.arrived(record.input(), instance.now()));
    }
    jobs = new TaskJobs(instance);
    notifications = new NotificationGate(instance.notifications(), saved, output);
    runner = new MonitorRunner(instance, store, output, notifications, jobs);
    quietStreams = new QuietStreams(instance.streamRegistry(), runner, held);
  }

  /**
   * Gives the records to their monitor, holds them back for a refit or for lack of time, or rejects
   * them.
   */
  public void offer(String stream, List<Routed> bundle, long nowMillis, BooleanSupplier inTime) {
    List<Routed> records = entries.containsKey(stream) ? bundle : admit(stream, bundle);
    if (records.isEmpty()) {
      return;
    }
    StreamEntry entry = entry(stream);
    long nanos = instance.now();
    records.forEach(record -> entry.backlog.arrived(record.input(), nanos));
    int taken = held.has(stream) ? 0 : take(entry, records, nowMillis, inTime);
    if (taken < records.size()) {
      held.add(stream, records.subList(taken, records.size()));
    }
    keepOrForget(entry, nowMillis);
  }

  /** Gives a turn to each stream whose held records may go on. False if there is none. */
  public boolean release(long nowMillis, BooleanSupplier inTime) {
    boolean any = false;
    for (String stream : held.streams()) {
      StreamEntry entry = entry(stream);
      if (!entry.backlog.mustWait(instance.now()) && inTime.getAsBoolean()) {
        held.serve(stream, records -> take(entry, records, nowMillis, inTime));
        any = true;
      }
    }
    return any;
  }

  /**
   * Ends a round of the {@code IdleClock}: streams with no record advance their clocks or expire.
   */
  public void endRound(Duration elapsed, long nowMillis) {
    roundEnded = instance.now();
    for (StreamEntry entry : List.copyOf(entries.values())) {
      WatchedStream watched = entry.loaded != null ? entry.loaded : entry.unloaded;
      if (watched != null) {
        notifications.review(watched);
      }
      entry.quietRounds++;
      Duration quiet =
          Duration.ofMillis(nowMillis - entry.lastRecordMillis - lastRecordSlackMillis());
      if (entry.activeThisRound || held.has(entry.stream)) {
        entry.activeThisRound = false;
        instance.streamRegistry().measure(entry);
      } else if (!elapsed.isZero() && quiet.compareTo(instance.settings().expireAfter()) > 0) {
        runner.run(entry, monitor -> monitor.retire(EXPIRED), false);
        forget(entry);
        instance.meters().expired.increment();
        LOG.info("The stream {} has expired.", Json.text(entry.stream));
      } else if (entry.loaded != null) {
        runner.run(
            entry, monitor -> monitor.idle(elapsed), ++entry.unsavedRounds >= ROUNDS_BETWEEN_SAVES);
      } else if (entry.unloaded != null) {
        quietStreams.idle(entry, entry.unloaded, elapsed);
      } else if (entry.failedNanos != 0
          && instance.now() - entry.failedNanos > MonitorRunner.RETRY_NANOS) {
        entry.failedNanos = 0;
        loadSoon(entry);
      }
    }
    quietStreams.unloadWhileShort(entries.values());
  }

  /** Resolves a stream's alerts and forgets it, with any records that wait for it. */
  public void delete(String stream) {
    StreamEntry entry = entries.get(stream);
    if (entry != null) {
      held.discard(stream);
      runner.run(entry, monitor -> monitor.retire(DELETED), false);
      forget(entry);
      LOG.info("The stream {} was deleted.", Json.text(stream));
    }
  }

  /** Takes the result of one job; false if none has ended. */
  public boolean completeNext() {
    TaskJobs.Done done = jobs.next();
    if (done == null || done.loaded().dropped()) {
      return done != null;
    }
    StreamEntry entry = entry(done.loaded().stream());
    Job.Result result = done.result();
    long started = instance.now();
    entry.quota.jobEnded(done.refit(), done.nanos(), started, behind());
    if (done.refit()) {
      entry.backlog.refitEnded();
    }
    Throwable failure =
        result == null
            ? done.failure()
            : runner.run(entry, monitor -> monitor.complete(result), true);
    if (done.refit()) {
      entry.quota.adopted(instance.now() - started);
    }
    if (failure != null && entry.loaded != null) {
      runner.fail(entry, failure);
    }
    if (done.refit() && (failure != null || !done.loaded().noteRefit())) {
      instance.meters().failedRefits.increment();
    }
    quietStreams.unloadIfShort(entry);
    return true;
  }

  /**
   * Brings one saved stream into memory; false if none is left. All at once would take too long.
   */
  public boolean loadNext() {
    StreamEntry entry = toLoad.poll();
    if (entry == null) {
      return quietStreams.loadNext();
    }
    if (entry.equals(entries.get(entry.stream))
        && entry.unloaded == null
        && runner.run(entry, monitor -> {}, false) == null
        && instance.streamRegistry().heapIsShort()) {
      quietStreams.refresh(entry);
    }
    instance.streamRegistry().loading.decrementAndGet();
    return true;
  }

  /** Whether the instance has a backlog of input. */
  public boolean behind() {
    return instance.now() - roundEnded > BACKLOG_NANOS;
  }

  /** True while there are results to wait for, streams to load or records held back. */
  public boolean busy() {
    return jobs.anyOutstanding() || !toLoad.isEmpty() || quietStreams.anyDue() || !held.isEmpty();
  }

  /** Releases everything in memory. The store is not touched. */
  public void close() {
    entries.values().forEach(runner::unload);
    instance.streamRegistry().adjust(-entries.size());
    instance.streamRegistry().loading.addAndGet(-toLoad.size());
    entries.clear();
    toLoad.clear();
    quietStreams.close();
    held.close();
  }

  /**
   * Starts a stream, and returns the records for it. A deletion with no date has nothing to act on
   * yet, and starts none.
   */
  private List<Routed> admit(String stream, List<Routed> bundle) {
    List<Routed> records =
        bundle.stream()
            .dropWhile(
                record -> record.input() instanceof Deletion deletion && deletion.updated() == null)
            .toList();
    instance.meters().taken.increment(bundle.size() - records.size());
    if (!records.isEmpty()) {
      try {
        instance.streamRegistry().admit(stream);
      } catch (BadInputException e) {
        records.forEach(record -> output.reject(Rejection.reason(e), record.origin()));
        return List.of();
      }
      addEntry(stream, 0);
    }
    return records;
  }

  /** Returns how many of the records were used or rejected. The others must wait. */
  private int take(
      StreamEntry entry, List<Routed> records, long nowMillis, BooleanSupplier inTime) {
    int next = 0;
    int most = records.size();
    while (next < records.size()
        && !entry.backlog.mustWait(instance.now())
        && inTime.getAsBoolean()) {
      long nanos = instance.now();
      RuntimeException failure = runner.load(entry);
      if (failure != null) {
        output.reject(Rejection.reason(failure), records.get(next++).origin());
        continue;
      }
      List<Routed> batch = records.subList(next, Math.min(records.size(), next + most));
      LoadedMonitor.Effects effects = Objects.requireNonNull(entry.loaded).accept(batch, nanos);
      failure = runner.carryOut(entry, effects);
      if (failure == null) {
        recordActivity(entry, effects.given - effects.refused.size(), nowMillis);
        next += effects.given;
        most = records.size();
      } else if (effects.given > 1) {
        // The monitor is back at its saved state, so the records before the failure are repeated.
        most = effects.given - 1;
      } else {
        output.reject(Rejection.reason(failure), records.get(next++).origin());
      }
    }
    return next;
  }

  private void recordActivity(StreamEntry entry, int records, long nowMillis) {
    if (records > 0) {
      entry.activeThisRound = true;
      entry.quietRounds = 0;
      list(entry, nowMillis);
      instance.meters().taken.increment(records);
    }
  }

  private void list(StreamEntry entry, long nowMillis) {
    if (nowMillis - entry.lastRecordMillis > lastRecordSlackMillis()) {
      entry.lastRecordMillis = nowMillis;
      store.list(entry.stream, nowMillis);
    }
  }

  /** A new stream that has taken no record stays only if some are waiting. */
  private void keepOrForget(StreamEntry entry, long nowMillis) {
    if (entry.lastRecordMillis == 0 && held.has(entry.stream)) {
      list(entry, nowMillis);
    } else if (entry.lastRecordMillis == 0) {
      forget(entry);
    }
  }

  private void addEntry(String stream, long lastRecordMillis) {
    entries.put(stream, new StreamEntry(stream, lastRecordMillis, instance.workers(), history));
  }

  private void loadSoon(StreamEntry entry) {
    toLoad.add(entry);
    instance.streamRegistry().loading.incrementAndGet();
  }

  private void forget(StreamEntry entry) {
    runner.unload(entry);
    store.forget(entry.stream);
    history.forget(entry.stream);
    notifications.forget(entry.stream);
    entries.remove(entry.stream);
    instance.streamRegistry().adjust(-1);
  }

  private StreamEntry entry(String stream) {
    return Objects.requireNonNull(entries.get(stream));
  }

  /** The time of the last record is saved only when it has moved by this much. */
  private long lastRecordSlackMillis() {
    return Math.min(instance.settings().expireAfter().toSeconds(), 36_000) * 100;
  }
}
