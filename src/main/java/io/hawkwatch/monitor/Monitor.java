package io.hawkwatch.monitor;

import io.hawkwatch.catalogue.Archive;
import io.hawkwatch.catalogue.Catalogue;
import io.hawkwatch.catalogue.CatalogueEntry;
import io.hawkwatch.event.BadInputException;
import io.hawkwatch.event.Count;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.DeclaredGap;
import io.hawkwatch.event.Deletion;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.Heartbeat;
import io.hawkwatch.event.Input;
import io.hawkwatch.fit.MonitorSettings;
import io.hawkwatch.monitor.alerts.EpisodeDetector;
import io.hawkwatch.monitor.gaps.GapDetector;
import io.hawkwatch.monitor.sequences.SequenceWatcher;
import io.hawkwatch.monitor.state.Job;
import io.hawkwatch.monitor.state.MonitorContext;
import io.hawkwatch.monitor.state.MonitorState;
import io.hawkwatch.monitor.state.Sink;
import io.hawkwatch.monitor.state.StreamClock;
import io.hawkwatch.monitor.tracking.ForecastMap;
import io.hawkwatch.monitor.tracking.Tracker;
import io.hawkwatch.monitor.tracking.WindowReattribution;
import io.hawkwatch.records.AlertRecord;
import io.hawkwatch.records.PosteriorRecord;
import io.hawkwatch.records.StreamStatus;
import io.hawkwatch.records.StreamView;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches one stream. An event is admitted to the catalogue, checked for a gap before it, tracked
 * and attributed, checked for alerts, and published. Outputs and requests for slow work go to a
 * {@link Sink}. Not safe for use by two threads at once.
 */
public final class Monitor {
  private final MonitorContext context;
  private final GapDetector gapDetector;

  private final SequenceWatcher sequences;

  private final CountPublisher countPublisher;
  private final CountIntake counts;
  private final EventIntake events;
  private final AttributionPublisher attributions;
  private final IntensityPublisher publisher;
  private final RefitScheduler refits;
  private final ForecastScorer scorer;
  private final StreamClock clock;
  private @Nullable String warning;
  private boolean hadRecords;

  private MonitorState.@Nullable Head savedHead;

  public Monitor(String stream, MonitorSettings settings, Sink sink) {
    context = new MonitorContext(stream, settings, sink);
    gapDetector = new GapDetector(context);

    sequences = new SequenceWatcher(context);
    EpisodeDetector episodes = new EpisodeDetector(context);
    scorer = new ForecastScorer(context);
    countPublisher = new CountPublisher(context, scorer);
    counts = new CountIntake(context, gapDetector, episodes, countPublisher);
    attributions = new AttributionPublisher(context);
    publisher = new IntensityPublisher(context);
    refits = new RefitScheduler(context);

    events = new EventIntake(context, gapDetector, episodes, attributions, publisher, refits);
    clock = context.clock;
  }

  /**
   * Carries on from saved state. Jobs that were outstanding are asked for again with the next
   * record or tick.
   */
  public static Monitor restore(
      String stream, MonitorSettings settings, Sink sink, MonitorState state) {
    Monitor monitor = new Monitor(stream, settings, sink);
    MonitorState.Head head = state.head();
    monitor.context.restore(state);
    monitor.sequences.restore();
    monitor.warning = head.warning();
    monitor.savedHead = head;
    monitor.refits.restore(head);
    monitor.scorer.restore(state.scores());
    monitor.context.catalogue.pack();
    return monitor;
  }

  /**
   * Takes one record.
   *
   * @throws BadInputException if the record cannot be used; nothing has changed
   */
  public void accept(Input input) {
    counts.requireOneKind(input);
    hadRecords = true;
    if (input instanceof Event event) {
      admit(context.catalogue.put(event));
    } else if (input instanceof Count count) {
      counts.accept(count);
    } else if (input instanceof Deletion deletion) {
      admit(context.catalogue.delete(deletion));
    } else if (input instanceof DeclaredGap gap) {
      gapDetector.declare(gap);
    } else if (input instanceof Heartbeat heartbeat && !context.history.counted()) {
      sequences.settleRemovals();
      events.acceptHeartbeat(heartbeat);
    }
    followSequences(false);
    List<CatalogueEntry> archived =
        context.catalogue.trim(context.settings.memoryEvents(), context.watermark());
    if (!archived.isEmpty()) {
      archived.forEach(attributions::presumeBackground);
      sequences.archived(archived);
      context.gaps.forget(
          Math.min(context.history.start(), context.catalogue.start() - Archive.HOURS_KEPT / 24.0));
    }
    refits.requestIfDue();
  }

  private void admit(Catalogue.Change change) {
    events.admit(change);
    sequences.admit(change);
  }

  private void followSequences(boolean idle) {
    if (sequences.update(idle)) {
      refits.hurry(true);
    }
  }

  /**
   * Says that this much wall time passed with no record for the stream and no backlog. The clock
   * runs on by it, and whatever has not been fitted yet soon is. Call it about once a second.
   */
  public void idle(Duration elapsed) {
    if (Double.isNaN(context.watermark())) {
      return;
    }
    if (clock.idle(elapsed) && !context.history.counted()) {
      events.acceptHeldRecord();
    }
    List<CatalogueEntry> due = context.catalogue.between(clock.watermark(), clock.now());
    if (!due.isEmpty()) {
      events.moveTo(due.get(due.size() - 1).time, Double.NaN);
    }
    gapDetector.idle();
    refits.tick();
    events.checkAlerts(0, false);
    followSequences(true);
    publisher.tick(refits.settled());
    countPublisher.flush();
    refits.requestIfDue();
  }

  /** Says that the input has ended, so that everything is fitted and published. */
  public void finish() {
    events.acceptHeldRecord();
    sequences.finish();
    refits.flush();
    countPublisher.flush();
    refits.requestIfDue();
  }

  /** Takes the result of a job that this monitor asked for. */
  public void complete(Job.Result result) {
    if (result instanceof ForecastJob.Forecasted forecasted) {
      publisher.complete(scorer.issue(forecasted.record()));
    } else if (result instanceof RefitJob.Refitted refitted) {
      adopt(refitted, refits.finish());
      refits.requestIfDue();
    } else {
      sequences.complete(result);
    }
  }

  /** Resolves the firing alerts with this message, before the stream is forgotten. */
  public void retire(String message) {
    sequences.retire();
    for (AlertRecord alert : context.alerts.firing()) {
      double time = Double.isNaN(context.watermark()) ? Days.of(alert.time()) : context.now();
      context.alerts.resolve(alert, AlertRecord.Reason.EXPIRED, context.moment(time), message);
    }
  }

  /** The stream's clock, in days; NaN before the first record. */
  public double now() {
    return clock.now();
  }

  /**
   * The time, up to a limit, until which {@link #idle} would publish nothing but intensities and
   * forecasts. It is the present if the stream has work pending, a sequence, or an alert that
   * silence could end.
   */
  public double uneventfulUntil(double limit) {
    boolean busy =
        refits.pending()
            || !Double.isNaN(clock.held())
            || context.catalogue.after(clock.watermark()) < context.catalogue.entries().size()
            || !context.sequences.followed().isEmpty()
            || context.alerts.firing().stream()
                .anyMatch(alert -> alert.kind() != AlertRecord.Kind.GAP);
    return busy ? clock.now() : gapDetector.unchangedUntil(limit);
  }

  /** Has the next {@link #save} include what is otherwise saved only now and then. */
  public void prepareToUnload() {
    if (hadRecords && context.baseline.usual() != null) {
      context.baseline.peaksChanged();
    }
  }

  /**
   * Call after {@link #restore} of a monitor that was unloaded, with its last status and the time
   * that its clock has reached.
   */
  public void resume(StreamStatus last, double now) {
    clock.runOnTo(now);
    if (context.history.counted()) {
      countPublisher.resume(last);
    } else {
      publisher.resume(last);
    }
  }

  /** About how much of the heap the remembered events take. A location model has as much again. */
  public long eventBytes() {
    Tracker tracker = context.tracker();
    return context.catalogue.bytes()
        * (tracker == null || tracker.spatialAttributor() == null ? 1 : 2);
  }

  /** Whether a refit has been asked for and has not yet been completed. */
  public boolean refitting() {
    return refits.running();
  }

  /**
   * True while the stream has had nothing but deletions, which are remembered but do not make it
   * worth showing.
   */
  public boolean blank() {
    return Double.isNaN(context.watermark()) && context.gaps.count() == 0;
  }

  public StreamStatus status() {
    return StreamViews.status(context, publisher, countPublisher, scorer, warning);
  }

  /** Views of any span of the past. They read this monitor, so they are no safer for threads. */
  public HistoryViews past() {
    return new HistoryViews(context);
  }

  /** The recent past, with at most this many events. */
  public StreamView view(int most) {
    return context.history.counted()
        ? countPublisher.view(status())
        : StreamViews.of(context, publisher, status(), most);
  }

  /**
   * The work of mapping the latest forecast, which may be done on any thread; empty without a
   * forecast or a spatial model.
   */
  public Optional<Supplier<ForecastMap>> map() {
    return StreamViews.map(context, publisher);
  }

  /** Hands over the parts of the state that have changed since the last call. */
  public void save(MonitorState.Changes changes) {
    MonitorState.Head head =
        new MonitorState.Head(
            context.catalogue.total(),
            context.watermark(),
            clock.held(),
            context.heartbeats.state(),
            refits.unfitted(),
            refits.finished(),
            context.gaps.count(),
            warning);
    if (!head.equals(savedHead)) {
      changes.head(head);
      savedHead = head;
    }
    context.save(changes);
    scorer.save(changes);
  }

  private void adopt(RefitJob.Refitted refitted, RefitScheduler.Changes missed) {
    warning = refitted.result().warning();
    WindowReattribution reattribution = refitted.reattribution();
    PosteriorRecord report = refitted.result().report();
    if (reattribution == null || report == null) {
      return;
    }
    Tracker tracker = reattribution.tracker();
    tracker.surgeEnded(context.alerts.surgeEnded());

    Tracker before = context.tracker();
    context.adopt(tracker, warning == null);
    context.sink.publish(report);
    if (warning == null) {

      context.gaps.adopt(report);
    }
    reattribution
        .attributions()
        .forEach(attributed -> attributions.offer(attributed, tracker.model()));
    events.catchUp(tracker, missed);
    if (before != null && context.baseline.applies()) {
      tracker.keepEvidenceOf(before);
    }
    gapDetector.reconcile(reattribution.silences());
    events.checkAlerts(0, false);
    publisher.publishAll();
  }
}
