package io.hawkwatch.monitor;

import io.hawkwatch.catalogue.CatalogueEntry;
import io.hawkwatch.fit.FitRequest;
import io.hawkwatch.fit.FittedModel;
import io.hawkwatch.fit.RefitPolicy;
import io.hawkwatch.monitor.state.MonitorContext;
import io.hawkwatch.monitor.state.MonitorState;
import io.hawkwatch.monitor.state.Sink;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Starts refits when the {@link RefitPolicy} calls for them, and remembers what changed while a
 * refit was running.
 */
final class RefitScheduler {
  private static final int TICKS_AT_MOST = 120;

  /**
   * A burst is over after this many times its mean wait between records, and at least two ticks.
   */
  private static final int WAITS_OF_QUIET = 8;

  private final MonitorContext context;
  private final RefitPolicy policy;
  private final Set<CatalogueEntry> added = new LinkedHashSet<>();
  private final Set<CatalogueEntry> removed = new LinkedHashSet<>();
  private TreeSet<Double> lateChanges = new TreeSet<>();
  private boolean running;
  private long finished;
  private int changesInFlight;

  /**
   * The end of the last reattribution. It is not restored, because a restart forgets which changes
   * came late.
   */
  private double reattributedTo = Double.NaN;

  private long gapVersion;
  private boolean untracked;
  private int ticks;
  private int quietTicks;

  RefitScheduler(MonitorContext context) {
    this.context = context;
    policy = new RefitPolicy(context.settings);
  }

  /** Whatever was unfitted may have come late, so it is all reattributed at the next chance. */
  void restore(MonitorState.Head head) {
    finished = head.fits();
    policy.changed(head.unfitted());
    untracked = policy.changes() > 0;
    FittedModel fittedModel = context.fitted();
    if (fittedModel != null) {
      policy.resume(fittedModel);
    }
    context.catalogue.upTo(context.watermark()).stream()
        .filter(entry -> !entry.attributed())
        .forEach(entry -> lateChanges.add(entry.time));
  }

  boolean running() {
    return running;
  }

  /** Whether a refit is running, or will be asked for with no further record. */
  boolean pending() {
    return running || ((unfitted() > 0 || untracked) && enoughToFit());
  }

  long finished() {
    return finished;
  }

  int unfitted() {
    return policy.changes()
        + changesInFlight
        + (policy.hurried() || gapVersion != context.gaps.version() ? 1 : 0);
  }

  /** Notes a change to the events; {@code late} if it is not simply a new newest event. */
  void note(List<CatalogueEntry> newEntries, List<CatalogueEntry> oldEntries, boolean late) {
    policy.changed(Math.max(newEntries.size(), oldEntries.size()));
    quietTicks = 0;
    if (late) {
      Stream.concat(newEntries.stream(), oldEntries.stream())
          .forEach(entry -> lateChanges.add(entry.time));
    }
    if (running) {
      oldEntries.stream().filter(entry -> !added.remove(entry)).forEach(removed::add);
      added.addAll(newEntries);
    }
  }

  /** An alert has fired or escalated. */
  void hurry(boolean spike) {
    policy.hurry(spike);
  }

  /** A change was too old for the tracker, so only a refit can attribute it. */
  void changeNotTracked() {
    untracked = true;
  }

  boolean settled() {
    return quietTicks >= 2
        && (long) quietTicks * Math.max(1, policy.changes())
            >= (long) WAITS_OF_QUIET * (ticks - quietTicks);
  }

  void tick() {
    ticks++;
    quietTicks++;
    if (settled() || ticks >= TICKS_AT_MOST || untracked) {
      flush();
    }
  }

  /** Calls for a refit if anything is unfitted. */
  void flush() {
    if (policy.changes() > 0 || untracked) {
      policy.hurry(false);
    }
  }

  /** Asks for a refit if new data, elapsed time, an alert or a changed gap calls for one. */
  void requestIfDue() {
    boolean gapsChanged = gapVersion != context.gaps.version();
    if (running
        || !(gapsChanged || policy.due(context.watermark(), context.fitted()))
        || !enoughToFit()
        || !granted(gapsChanged)) {
      return;
    }
    List<CatalogueEntry> entries = context.catalogue.upTo(context.watermark());
    FitRequest request =
        new FitRequest(
            context.stream,
            context.settings,
            entries,
            context.catalogue.archive(),
            context.gaps.current(),
            Double.NaN,
            context.watermark(),
            false,
            context.fitted());
    boolean onlyAppended = lateChanges.isEmpty() && !untracked && !gapsChanged;
    RefitJob job =
        new RefitJob(
            request,
            finished + 1,
            lateChanges,
            onlyAppended ? reattributedTo : Double.NaN,
            context.alerts.surgeEnded());
    reattributedTo = context.watermark();
    lateChanges = new TreeSet<>();
    running = true;

    changesInFlight = Math.max(1, policy.changes());
    policy.started(context.watermark(), entries.size());
    gapVersion = context.gaps.version();

    untracked = false;
    ticks = 0;
    quietTicks = 0;
    context.sink.request(job);
  }

  private boolean enoughToFit() {
    return context.catalogue.start() < context.watermark()
        && context.catalogue.after(context.watermark()) >= 2;
  }

  private boolean granted(boolean gapsChanged) {
    return context.fitted() == null
        || context.sink.grants(
            gapsChanged || policy.urgent() ? Sink.Routine.URGENT_REFIT : Sink.Routine.REFIT);
  }

  /** Ends the running refit, and returns the changes since its request was made. */
  Changes finish() {
    running = false;
    finished++;
    changesInFlight = 0;
    Changes missed = new Changes(List.copyOf(added), List.copyOf(removed), reattributedTo);
    added.clear();
    removed.clear();
    return missed;
  }

  /** What changed during a refit, which was asked for when the watermark was at {@code since}. */
  record Changes(List<CatalogueEntry> added, List<CatalogueEntry> removed, double since) {}
}
