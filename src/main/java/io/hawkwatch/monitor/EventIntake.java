package io.hawkwatch.monitor;

import io.hawkwatch.catalogue.Catalogue;
import io.hawkwatch.catalogue.CatalogueEntry;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.Heartbeat;
import io.hawkwatch.event.Interval;
import io.hawkwatch.monitor.alerts.ActivityDetector;
import io.hawkwatch.monitor.alerts.EpisodeDetector;
import io.hawkwatch.monitor.gaps.GapDetector;
import io.hawkwatch.monitor.state.MonitorContext;
import io.hawkwatch.monitor.state.StreamClock;
import io.hawkwatch.monitor.tracking.Tracker;
import io.hawkwatch.records.AttributionWithdrawal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Takes a stream's events and heartbeats. Each moves the clock, is checked for a gap before it,
 * tracked and attributed, checked for alerts, and published.
 */
final class EventIntake {
  private final MonitorContext context;
  private final StreamClock clock;
  private final GapDetector gapDetector;
  private final EpisodeDetector episodes;
  private final ActivityDetector activityDetector;
  private final AttributionPublisher attributions;
  private final IntensityPublisher publisher;
  private final RefitScheduler refits;

  EventIntake(
      MonitorContext context,
      GapDetector gapDetector,
      EpisodeDetector episodes,
      AttributionPublisher attributions,
      IntensityPublisher publisher,
      RefitScheduler refits) {
    this.context = context;
    this.gapDetector = gapDetector;
    this.episodes = episodes;
    this.attributions = attributions;
    this.publisher = publisher;
    this.refits = refits;
    clock = context.clock;
    activityDetector = new ActivityDetector(context);
  }

  /**
   * Takes a change to the catalogue. A new event moves the clock, and a late one is tracked at
   * once.
   */
  void admit(Catalogue.Change change) {
    CatalogueEntry added = change.added();
    List<CatalogueEntry> removed = new ArrayList<>(0);
    for (CatalogueEntry entry : change.removed()) {
      if (added == null || !added.id.equals(entry.id)) {
        context.sink.publish(new AttributionWithdrawal(context.stream, entry.instant(), entry.id));
      }
      if (entry.time <= context.watermark()) {
        removed.add(entry);
      } else if (entry.time == clock.held()) {
        clock.release();
      }
    }
    boolean late = added != null && added.time <= context.watermark();
    if (added != null && late) {
      clock.release();
      gapDetector.lateEvent(added);
    }
    if (late || !removed.isEmpty()) {
      if (clock.rewind(removed)) {
        gapDetector.rewound();
      }
      track(added != null && late ? List.of(added) : List.of(), removed, true);
    }
    if (added != null && !late) {
      moveOrHold(added.time, Double.NaN);
      if (added.time > context.watermark()) {
        attributions.presumeBackground(added);
      }
    }
  }

  /** Moves the clock to a new record, or holds one that is far ahead until a second confirms it. */
  private void moveOrHold(double time, double completeSince) {
    if (!Double.isNaN(clock.held()) && clock.farAhead(time, completeSince, context.tracker())) {
      moveTo(Math.min(time, clock.held()), Double.NaN);
    }
    boolean hold = clock.farAhead(time, completeSince, context.tracker());
    clock.hold(hold ? time : Double.NaN);
    if (!hold) {
      moveTo(time, completeSince);
    }
  }

  /** Tracks the events up to a time, in order, and judges the silence before each. */
  void moveTo(double time, double completeSince) {
    double from = Double.isNaN(clock.watermark()) ? Double.NEGATIVE_INFINITY : clock.watermark();
    for (CatalogueEntry entry : context.catalogue.between(from, time)) {
      endSilence(entry.time, completeSince);
      track(List.of(entry), List.of(), false);
    }
    endSilence(time, completeSince);
  }

  private void endSilence(double time, double completeSince) {
    if (!(time <= clock.watermark())) {
      gapDetector.resume(time, completeSince);
      clock.advance(time);
    }
  }

  private void track(List<CatalogueEntry> added, List<CatalogueEntry> removed, boolean late) {
    added.forEach(entry -> context.history.addEvents(entry.time, 1));
    removed.forEach(entry -> context.history.addEvents(entry.time, -1));
    refits.note(added, removed, late);
    Tracker tracker = context.tracker();
    if (tracker == null) {
      added.forEach(attributions::presumeBackground);
      return;
    }
    attribute(tracker, added, removed, entry -> true);
    checkAlerts(
        added.size() > removed.size() && tracker.model().filter.passes(added.get(0).magnitude)
            ? 1
            : 0,
        late);
    publisher.changed();
  }

  /**
   * Brings a refit's tracker up to date. The events that came meanwhile keep the attributions that
   * the last posterior gave them until the next refit, unless those are provisional or an event has
   * been removed.
   */
  void catchUp(Tracker tracker, RefitScheduler.Changes missed) {
    attribute(
        tracker,
        missed.added(),
        missed.removed(),
        entry ->
            entry.time <= missed.since() || !missed.removed().isEmpty() || entry.provisional());
  }

  private void attribute(
      Tracker tracker,
      List<CatalogueEntry> added,
      List<CatalogueEntry> removed,
      Predicate<CatalogueEntry> wanted) {
    if (!tracker.apply(
        added,
        removed,
        context.missing(),
        wanted,
        attributed -> attributions.offer(attributed, tracker.model()))) {
      refits.changeNotTracked();
    }
  }

  void checkAlerts(int arrived, boolean late) {
    Tracker tracker = context.tracker();
    if (tracker == null) {
      return;
    }
    boolean raised = episodes.check(late);
    if (!context.baseline.applies()) {
      raised =
          activityDetector.check(
              tracker, context.moment(context.now()), arrived, context.missing());
    }
    if (raised) {
      refits.hurry(false);
    }
  }

  void acceptHeartbeat(Heartbeat heartbeat) {
    double time = Days.of(heartbeat.time());
    double since = heartbeat.since() == null ? Double.NaN : Days.of(heartbeat.since());
    if (!(time <= context.watermark())) {
      moveOrHold(time, since);
    }
    if (time <= context.watermark()) {
      context.heartbeats.record(time, since <= time);
      if (since < time) {
        gapDetector.confirmedComplete(new Interval(since, time));
      }
      checkAlerts(0, false);
      publisher.changed();
    }
  }

  void acceptHeldRecord() {
    if (clock.heldIsPlausible()) {
      moveTo(clock.held(), Double.NaN);
      clock.release();
    }
  }
}
