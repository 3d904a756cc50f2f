package io.hawkwatch.streams;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.monitor.Job;
import io.hawkwatch.monitor.Monitor;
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
final class TaskStreams {
  private static final Logger LOG = LoggerFactory.getLogger(TaskStreams.class);

  /** A clock that only ran on is saved this seldom. Losing it in a crash delays an alert. */
  private static final int ROUNDS_BETWEEN_SAVES = 30;

  private static final int RECORDS_A_TURN = 100;

  private final Shared shared;
  private final StreamStore store;
  private final HeldRecords held;
  private final Outlet outlet;
  private final Jobs jobs;
  private final Steps steps;
  private final Map<String, Slot> slots = new HashMap<>();
  private final Deque<Slot> toLoad = new ArrayDeque<>();

  TaskStreams(Shared shared, KeyValueStore<String, byte[]> saved, Outlet outlet) {
    this.shared = shared;
    this.outlet = outlet;
    store = new StreamStore(saved);
    store.streams().forEach((stream, millis) -> slots.put(stream, new Slot(stream, millis)));
    slots.values().forEach(this::loadSoon);
    shared.roster().adjust(slots.size());
    held = new HeldRecords(saved, shared.roster());
    held.streams().forEach(stream -> slot(stream).pace.arrived(held.last(stream).input()));
    jobs = new Jobs(shared);
    steps = new Steps(shared, store, outlet, jobs);
  }

  /** Gives the record to its monitor, holds it back for a refit, or rejects it. */
  void offer(String stream, Transit.Routed record, long nowMillis) {
    if (!slots.containsKey(stream)) {
      try {
        shared.roster().admit(stream);
      } catch (BadInputException e) {
        outlet.reject(Rejection.reason(e), record.origin());
        return;
      }
      slots.put(stream, new Slot(stream, 0));
    }
    Slot slot = slot(stream);
    slot.pace.arrived(record.input());
    if (held.has(stream) || slot.pace.holds(now())) {
      held.add(stream, record);
    } else {
      take(slot, record, nowMillis);
    }
  }

  /** Gives a turn to each stream whose held records may go on. False if there is none. */
  boolean release(long nowMillis, BooleanSupplier inTime) {
    boolean any = false;
    for (String stream : held.streams()) {
      Slot slot = slot(stream);
      for (int taken = 0;
          taken < RECORDS_A_TURN
              && held.has(stream)
              && !slot.pace.holds(now())
              && inTime.getAsBoolean();
          taken++) {
        take(slot, held.removeFirst(stream), nowMillis);
        any = true;
      }
    }
    return any;
  }

  /** Ends a round of the {@link IdleClock}: streams that had no record in it run on, or expire. */
  void endRound(Duration elapsed, long nowMillis) {
    for (Slot slot : List.copyOf(slots.values())) {
      Duration quiet =
          Duration.ofMillis(nowMillis - slot.lastRecordMillis - lastRecordSlackMillis());
      if (slot.heardThisRound || held.has(slot.stream)) {
        slot.heardThisRound = false;
      } else if (!elapsed.isZero() && quiet.compareTo(shared.settings().expireAfter()) > 0) {
        steps.run(slot, Monitor::retire, false);
        forget(slot);
        shared.meters().expired.increment();
        LOG.info("The stream {} has expired.", Json.text(slot.stream));
      } else if (slot.watched != null) {
        steps.run(
            slot, monitor -> monitor.idle(elapsed), ++slot.unsavedRounds >= ROUNDS_BETWEEN_SAVES);
      } else if (slot.failedNanos != 0 && now() - slot.failedNanos > Steps.RETRY_NANOS) {
        slot.failedNanos = 0;
        loadSoon(slot);
      }
    }
  }

  /** Takes the result of one job; false if none has ended. */
  boolean completeNext() {
    Jobs.Done done = jobs.next();
    if (done == null || done.watched().dropped()) {
      return done != null;
    }
    Slot slot = slot(done.watched().stream());
    Job.Result result = done.result();
    if (done.refit()) {
      slot.pace.answered();
    }
    Throwable failure =
        result == null
            ? done.failure()
            : steps.run(slot, monitor -> monitor.complete(result), true);
    if (failure != null && slot.watched != null) {
      steps.fail(slot, failure);
    }
    if (done.refit() && (failure != null || !done.watched().noteRefit())) {
      shared.meters().failedRefits.increment();
    }
    return true;
  }

  /**
   * Brings one saved stream into memory; false if none is left. All at once would take too long.
   */
  boolean loadNext() {
    Slot slot = toLoad.poll();
    if (slot == null) {
      return false;
    }
    shared.roster().loading.decrementAndGet();
    if (slot.equals(slots.get(slot.stream))) {
      steps.run(slot, monitor -> {}, false);
    }
    return true;
  }

  /** True while there are results to wait for, streams to load or records held back. */
  boolean busy() {
    return jobs.anyOutstanding() || !toLoad.isEmpty() || !held.isEmpty();
  }

  /** Lets go of everything in memory. The store is not touched. */
  void close() {
    slots.values().forEach(steps::unload);
    shared.roster().adjust(-slots.size());
    shared.roster().loading.addAndGet(-toLoad.size());
    slots.clear();
    toLoad.clear();
    held.close();
  }

  private void take(Slot slot, Transit.Routed record, long nowMillis) {
    slot.pace.taken(record.input(), now());
    RuntimeException refusal = steps.run(slot, monitor -> monitor.accept(record.input()), true);
    if (refusal != null) {
      outlet.reject(Rejection.reason(refusal), record.origin());
      if (slot.lastRecordMillis == 0) {
        forget(slot);
      }
      return;
    }
    slot.heardThisRound = true;
    if (nowMillis - slot.lastRecordMillis > lastRecordSlackMillis()) {
      slot.lastRecordMillis = nowMillis;
      store.list(slot.stream, nowMillis);
    }
    shared.meters().taken.increment();
  }

  private void loadSoon(Slot slot) {
    toLoad.add(slot);
    shared.roster().loading.incrementAndGet();
  }

  private void forget(Slot slot) {
    steps.unload(slot);
    store.forget(slot.stream);
    slots.remove(slot.stream);
    shared.roster().adjust(-1);
  }

  private Slot slot(String stream) {
    return Objects.requireNonNull(slots.get(stream));
  }

  /** The time of the last record is saved only when it has moved by this much. */
  private long lastRecordSlackMillis() {
    return Math.min(shared.settings().expireAfter().toSeconds(), 36_000) * 100;
  }

  private long now() {
    return shared.nanoTime().getAsLong();
  }
}
