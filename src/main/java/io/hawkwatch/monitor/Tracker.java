package io.hawkwatch.monitor;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.forecast.Attribution;
import io.hawkwatch.forecast.Ensemble;
import io.hawkwatch.forecast.Suspects;
import io.hawkwatch.location.Place;
import io.hawkwatch.marked.Mark;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream event by event under one posterior. It keeps checkpoints over the newest events,
 * so that a late, revised or deleted one among them is handled by going back and coming forward
 * again.
 */
final class Tracker {
  private static final int CHECKPOINT_EVERY = 16;
  private static final int CHECKPOINTS = 8;

  /** Replaced once, by the same lens calibrated on this tracker's first pass. */
  Lens lens;

  private final List<Placed> recent = new ArrayList<>();
  private final Deque<Checkpoint> checkpoints = new ArrayDeque<>();
  private State state;
  private double surgeEnded;
  private double lastWait;
  private double lastRate;
  private double sureWait;

  /** An event with its causes. */
  record Attributed(Entry entry, Attribution<Entry> causes) {}

  /** The state after the first {@code events} of the recent ones. */
  private record Checkpoint(int events, State state) {}

  private static final class State {
    final Ensemble ensemble;
    final Suspects<Entry> suspects;
    final SurgeEvidence surge;

    /** Null unless the model is spatial. */
    @Nullable Parentage parentage;

    /** Events expected since the last that counted. */
    double waited;

    /** Events a day expected over the outlook, just after the last that counted. */
    double outlook;

    State(
        Ensemble ensemble,
        Suspects<Entry> suspects,
        SurgeEvidence surge,
        double waited,
        double outlook) {
      this.ensemble = ensemble;
      this.suspects = suspects;
      this.surge = surge;
      this.waited = waited;
      this.outlook = outlook;
    }

    State copy() {
      State copy = new State(ensemble.copy(), suspects.copy(), surge.copy(), waited, outlook);
      copy.parentage = parentage == null ? null : parentage.copy();
      return copy;
    }
  }

  /** Starts at a time, given the events before it. */
  Tracker(
      Lens lens,
      double time,
      Archive archive,
      List<Placed> earlier,
      Missing missing,
      double surgeEnded) {
    this(lens, time, archive, earlier, missing, surgeEnded, Suspects.LISTED);
  }

  /** The same, naming up to {@code listed} parents of each event. */
  Tracker(
      Lens lens,
      double time,
      Archive archive,
      List<Placed> earlier,
      Missing missing,
      double surgeEnded,
      int listed) {
    this.lens = lens;
    this.surgeEnded = surgeEnded;
    Suspects<Entry> suspects = new Suspects<>(lens.processes, listed);
    for (Archive.Source source : archive.sources()) {
      if (source.id() != null && lens.sieve.passes(source.magnitude())) {
        Entry entry =
            new Entry(
                source.id(),
                Event.at(Days.toInstant(source.time())).withMagnitude(source.magnitude()));
        suspects.add(entry, source.time(), lens.sieve.mark(source));
      }
    }
    for (Placed event : earlier) {
      if (lens.sieve.counts(event, missing)) {
        suspects.add(event.entry(), event.time(), lens.sieve.mark(event.entry()));
      }
    }
    Ensemble ensemble = lens.ensembleAt(time, archive, earlier, missing);
    state =
        new State(
            ensemble,
            suspects,
            new SurgeEvidence(SurgeEvidence.RATIOS, SurgeEvidence.EXTRAS),
            0,
            ensemble.outlook(lens.outlook()) / lens.outlook());
    state.parentage = Parentage.of(lens, earlier, missing);
    checkpoints.add(new Checkpoint(0, state.copy()));
  }

  /**
   * A tracker that has just gone through the newest events, enough of them to fill its checkpoints.
   */
  static Tracker resume(
      Lens lens,
      List<Entry> entries,
      double life,
      Archive archive,
      Missing missing,
      double surgeEnded) {
    List<Placed> placed = Placed.all(entries, lens.belief.resolution());
    int first = Math.max(0, placed.size() - 2 * CHECKPOINTS * CHECKPOINT_EVERY);
    Tracker tracker =
        new Tracker(
            lens,
            placed.isEmpty() ? life : placed.get(first).time(),
            archive,
            placed.subList(0, first),
            missing,
            surgeEnded);
    placed.subList(first, placed.size()).forEach(event -> tracker.append(event, missing));
    return tracker;
  }

  /** The ensemble just after the newest event. Callers copy it before they change it. */
  Ensemble ensemble() {
    return state.ensemble;
  }

  double outlook() {
    return state.outlook;
  }

  /** The events so far under the location model; null unless the model is spatial. */
  @Nullable Parentage parentage() {
    return state.parentage;
  }

  /**
   * The log density per km2 of the place of an event that is later than all so far; NaN if it or
   * the model has none.
   */
  double logDensity(Entry entry, Missing missing) {
    Parentage parentage = state.parentage;
    Mark mark = lens.sieve.mark(entry);
    if (!mark.placed() && (parentage == null || entry.place == null)) {
      return Double.NaN;
    }
    Ensemble then = state.ensemble.copy();
    then.advance(entry.time, missing.spans());
    return parentage != null && entry.place != null
        ? parentage.logDensity(entry.place, then)
        : state.suspects.logDensity(then, mark);
  }

  /** The events that were expected between the last two that counted. */
  double lastWait() {
    return lastWait;
  }

  /** The same among events that are sure to be recorded; NaN if the last event was not one. */
  double sureWait() {
    return sureWait;
  }

  /** The rate of recorded events just before the last that counted. */
  double lastRate() {
    return lastRate;
  }

  /** The run with the most evidence for a surge since the last one ended. */
  Optional<Cusum> strongestRun() {
    return state.surge.strongest(surgeEnded);
  }

  /** Whether that evidence calls for an alert. */
  boolean surging() {
    return state.surge.reaches(lens.threshold, lens.belief.calibration().dispersion(), surgeEnded);
  }

  void surgeEnded(double time) {
    surgeEnded = time;
  }

  /** The largest of the newest events; null if none has a magnitude. */
  @Nullable Entry largestRecent(double since) {
    return recent.stream()
        .map(Placed::entry)
        .filter(entry -> entry.time >= since && !Double.isNaN(entry.magnitude))
        .max(Comparator.comparingDouble(entry -> entry.magnitude))
        .orElse(null);
  }

  /** Takes an event that is later than all so far. */
  Attributed append(Placed event, Missing missing) {
    recent.add(event);
    Attributed attributed = step(recent.size() - 1, missing);
    forgetOldest();
    return attributed;
  }

  /** The same for an event whose causes are not wanted. */
  void pass(Placed event, Missing missing) {
    recent.add(event);
    state.waited += state.ensemble.advance(event.time(), missing.spans());
    absorb(recent.size() - 1, missing);
    forgetOldest();
  }

  /**
   * Takes changes anywhere among the newest events, and attributes again every event after them.
   *
   * @return false if some were too old to reach; they are left for the next refit
   */
  @SuppressWarnings("ReferenceEquality")
  boolean apply(
      Collection<Entry> added,
      Collection<Entry> removed,
      Missing missing,
      Consumer<Attributed> results) {
    int done = recent.size();
    int firstChanged = done;
    boolean reached = true;
    for (Entry entry : removed) {
      int index = Collections.binarySearch(recent, Placed.of(entry, lens.belief.resolution()));
      if (index >= 0 && recent.get(index).entry() == entry) {
        recent.remove(index);
        firstChanged = Math.min(firstChanged, index);
      } else {
        reached = false;
      }
    }
    for (Entry entry : added) {
      Placed event = Placed.of(entry, lens.belief.resolution());
      boolean newest = recent.isEmpty() || recent.get(recent.size() - 1).time() < event.time();
      int index = newest ? recent.size() : -Collections.binarySearch(recent, event) - 1;
      if (index >= 0 && event.time() >= checkpoints.getFirst().state.ensemble.time()) {
        recent.add(index, event);
        firstChanged = Math.min(firstChanged, index);
      } else {
        reached = false;
      }
    }
    if (firstChanged < done) {
      while (checkpoints.getLast().events > firstChanged) {
        checkpoints.removeLast();
      }
      done = checkpoints.getLast().events;
      state = checkpoints.getLast().state.copy();
    }
    for (int index = done; index < recent.size(); index++) {
      results.accept(step(index, missing));
    }
    forgetOldest();
    return reached;
  }

  private Attributed step(int index, Missing missing) {
    Placed event = recent.get(index);
    Ensemble ensemble = state.ensemble;
    state.waited += ensemble.advance(event.time(), missing.spans());
    Parentage parentage = state.parentage;
    Place place = event.entry().place;
    Attribution<Entry> causes =
        parentage == null || place == null
            ? state.suspects.attribute(ensemble, lens.sieve.mark(event.entry()))
            : parentage.attribute(place, ensemble);
    absorb(index, missing);
    return new Attributed(event.entry(), causes);
  }

  /** Adds an event that the ensemble has reached. */
  private void absorb(int index, Missing missing) {
    Placed event = recent.get(index);
    Ensemble ensemble = state.ensemble;
    Parentage parentage = state.parentage;
    sureWait = Double.NaN;
    if (lens.sieve.counts(event, missing)) {
      double intensity = ensemble.meanIntensity();
      Mark mark = lens.sieve.mark(event.entry());
      lastRate = intensity * ensemble.recordedShare();
      if (parentage != null) {
        parentage.add(event);
      }
      if (ensemble.add(mark)) {
        state.suspects.add(event.entry(), event.time(), mark);
        state.surge.add(lens, event.time(), state.waited, intensity, state.outlook, surgeEnded);
        sureWait = state.waited;
        state.waited = 0;
      }
      lastWait = ensemble.takeExpectedRecords();
    }
    state.outlook = ensemble.outlook(lens.outlook()) / lens.outlook();
    if (index + 1 - checkpoints.getLast().events >= CHECKPOINT_EVERY) {
      checkpoints.add(new Checkpoint(index + 1, state.copy()));
    }
  }

  private void forgetOldest() {
    if (checkpoints.size() > CHECKPOINTS) {
      List<Checkpoint> kept =
          List.copyOf(checkpoints).subList(checkpoints.size() - CHECKPOINTS, checkpoints.size());
      int dropped = kept.get(0).events;
      recent.subList(0, dropped).clear();
      checkpoints.clear();
      kept.forEach(
          checkpoint ->
              checkpoints.add(new Checkpoint(checkpoint.events - dropped, checkpoint.state)));
    }
  }
}
