package io.hawkwatch.streams;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.event.Input;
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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The streams of one task. Each change to a monitor is saved and published in the same transaction,
 * so a monitor that fails halfway is simply read from the store again.
 */
final class TaskStreams {
  private static final Logger LOG = LoggerFactory.getLogger(TaskStreams.class);
  private static final long RETRY_NANOS = Duration.ofSeconds(30).toNanos();

  /** A clock that only ran on is saved this seldom. Losing it in a crash delays an alert. */
  private static final int ROUNDS_BETWEEN_SAVES = 30;

  private final Shared shared;
  private final StreamStore store;
  private final Outlet outlet;
  private final Jobs jobs;
  private final Map<String, Slot> slots = new HashMap<>();
  private final Deque<Slot> toLoad = new ArrayDeque<>();

  private static final class Slot {
    final String stream;
    @Nullable Watched watched;

    /** Wall time of the last record, as saved; zero until a record has been taken. */
    long lastRecordMillis;

    boolean heardThisRound;
    int unsavedRounds;
    long failedNanos;

    Slot(String stream, long lastRecordMillis) {
      this.stream = stream;
      this.lastRecordMillis = lastRecordMillis;
    }
  }

  /** A monitor threw something other than a refusal. */
  private static final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1;

    Fault(Throwable cause) {
      super(cause);
    }
  }

  TaskStreams(Shared shared, StreamStore store, Outlet outlet) {
    this.shared = shared;
    this.store = store;
    this.outlet = outlet;
    this.jobs = new Jobs(shared);
    store.streams().forEach((stream, millis) -> slots.put(stream, new Slot(stream, millis)));
    toLoad.addAll(slots.values());
    shared.roster().adjust(slots.size());
  }

  /** Returns the stream's monitor, or null if the record was rejected. */
  @Nullable Watched accept(String stream, Transit.Routed record, long nowMillis) {
    Slot slot = slots.get(stream);
    if (slot == null) {
      try {
        shared.roster().admit(stream);
      } catch (BadInputException e) {
        outlet.reject(Rejection.reason(e), record.origin());
        return null;
      }
      slot = new Slot(stream, 0);
      slots.put(stream, slot);
    }
    String refusal = take(slot, record.input());
    if (refusal != null) {
      outlet.reject(refusal, record.origin());
      if (slot.lastRecordMillis == 0) {
        forget(slot);
      }
      return null;
    }
    slot.heardThisRound = true;
    if (nowMillis - slot.lastRecordMillis > lastRecordSlackMillis()) {
      slot.lastRecordMillis = nowMillis;
      store.list(stream, nowMillis);
    }
    shared.meters().taken.increment();
    return slot.watched;
  }

  /** Ends a round of the {@link IdleClock}: streams that had no record in it run on, or expire. */
  void endRound(Duration elapsed, long nowMillis) {
    for (Slot slot : List.copyOf(slots.values())) {
      Duration quiet =
          Duration.ofMillis(nowMillis - slot.lastRecordMillis - lastRecordSlackMillis());
      if (slot.heardThisRound) {
        slot.heardThisRound = false;
      } else if (!elapsed.isZero() && quiet.compareTo(shared.settings().expireAfter()) > 0) {
        expire(slot);
      } else if (slot.watched != null) {
        boolean save = ++slot.unsavedRounds >= ROUNDS_BETWEEN_SAVES;
        step(slot, monitor -> monitor.idle(elapsed), save);
      } else if (slot.failedNanos != 0 && now() - slot.failedNanos > RETRY_NANOS) {
        slot.failedNanos = 0;
        toLoad.add(slot);
      }
    }
  }

  /** Takes the result of one job, if one ends within this many nanoseconds. */
  boolean completeNext(long nanos) {
    Jobs.Done done = jobs.next(nanos);
    if (done == null) {
      return false;
    }
    Watched watched = done.watched();
    Slot slot = slots.get(watched.stream());
    Job.Result result = done.result();
    if (slot == null || watched.dropped()) {
      return true;
    } else if (result == null) {
      fail(slot, Objects.requireNonNull(done.failure()));
      return true;
    }
    if (done.refit()) {
      watched.pace().answered();
    }
    if (step(slot, monitor -> monitor.complete(result), true)
        && done.refit()
        && !watched.noteRefit()) {
      shared.meters().failedRefits.increment();
    }
    return true;
  }

  /**
   * Brings one saved stream into memory; false if none is left. All at once would take too long.
   */
  boolean loadNext() {
    Slot slot = toLoad.poll();
    if (slot != null && slot.watched == null && slot.equals(slots.get(slot.stream))) {
      try {
        load(slot);
        step(slot, monitor -> {}, false);
      } catch (Fault e) {
        fail(slot, e);
      }
    }
    return slot != null;
  }

  /** True while there are results to wait for or streams to load. */
  boolean busy() {
    return jobs.anyOutstanding() || !toLoad.isEmpty();
  }

  /** Lets go of everything in memory. The store is not touched. */
  void close() {
    slots.values().forEach(this::unload);
    shared.roster().adjust(-slots.size());
    slots.clear();
  }

  /** Returns why the input was not taken, or null. */
  private @Nullable String take(Slot slot, Input input) {
    Watched watched;
    Watched.Effects effects;
    try {
      watched = slot.watched == null ? load(slot) : slot.watched;
    } catch (Fault e) {
      fail(slot, e);
      return Rejection.reason(Objects.requireNonNull(e.getCause()));
    }
    try {
      effects = watched.apply(monitor -> monitor.accept(input), true);
    } catch (BadInputException e) {
      // A monitor that was only just restored may have jobs to ask for.
      step(slot, monitor -> {}, false);
      return Rejection.reason(e);
    } catch (RuntimeException e) {
      fail(slot, e);
      return Rejection.reason(e);
    }
    watched.pace().saw(input);
    carryOut(slot, watched, effects);
    return null;
  }

  /** Returns false if the monitor failed. */
  private boolean step(Slot slot, Consumer<Monitor> step, boolean save) {
    Watched watched = Objects.requireNonNull(slot.watched);
    Watched.Effects effects;
    try {
      effects = watched.apply(step, save);
    } catch (RuntimeException e) {
      fail(slot, e);
      return false;
    }
    carryOut(slot, watched, effects);
    return true;
  }

  private void carryOut(Slot slot, Watched watched, Watched.Effects effects) {
    if (!effects.changes().isEmpty()) {
      store.save(slot.stream, effects.changes());
      slot.unsavedRounds = 0;
    }
    effects.outputs().forEach(outlet::publish);
    for (Job job : effects.jobs()) {
      if (job.refit()) {
        watched.pace().asked(now());
      }
      jobs.submit(watched, job);
    }
  }

  /** State from a newer version is not a fault of one stream, and stops the service. */
  private Watched load(Slot slot) {
    Map<String, byte[]> parts = slot.lastRecordMillis == 0 ? Map.of() : store.parts(slot.stream);
    Watched watched;
    try {
      watched = new Watched(slot.stream, shared.settings().monitor().apply(slot.stream), parts);
    } catch (RuntimeException e) {
      throw e instanceof BadInputException && !parts.isEmpty() ? e : new Fault(e);
    }
    slot.watched = watched;
    shared.roster().show(watched);
    return watched;
  }

  private void expire(Slot slot) {
    if (slot.watched != null) {
      step(slot, Monitor::retire, false);
    } else if (slot.failedNanos == 0) {
      // It is about to be loaded, and may have alerts to resolve.
      return;
    }
    forget(slot);
    shared.meters().expired.increment();
    LOG.info("The stream {} has expired.", Json.text(slot.stream));
  }

  private void forget(Slot slot) {
    unload(slot);
    store.forget(slot.stream);
    slots.remove(slot.stream);
    shared.roster().adjust(-1);
  }

  private void fail(Slot slot, Throwable failure) {
    if (slot.failedNanos == 0 || now() - slot.failedNanos > RETRY_NANOS) {
      LOG.error(
          "The stream {} failed, and goes back to its saved state.",
          Json.text(slot.stream),
          failure);
      slot.failedNanos = now();
    }
    shared.meters().faults.increment();
    unload(slot);
  }

  private void unload(Slot slot) {
    if (slot.watched != null) {
      slot.watched.drop();
      shared.roster().hide(slot.watched);
      slot.watched = null;
    }
  }

  /** The time of the last record is saved only when it has moved by this much. */
  private long lastRecordSlackMillis() {
    return Math.min(shared.settings().expireAfter().toSeconds(), 36_000) * 100;
  }

  private long now() {
    return shared.nanoTime().getAsLong();
  }
}
