package io.hawkwatch.monitor.tracking;

import io.hawkwatch.catalogue.Archive;
import io.hawkwatch.catalogue.CatalogueEntry;
import io.hawkwatch.catalogue.JitteredEvent;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.fit.AlertCalibration;
import io.hawkwatch.fit.MissingSpans;
import io.hawkwatch.fit.MonitorSettings;
import io.hawkwatch.forecast.attribution.Attribution;
import io.hawkwatch.forecast.attribution.ParentCandidates;
import io.hawkwatch.forecast.intensity.PosteriorIntensity;
import io.hawkwatch.model.marks.Mark;
import io.hawkwatch.spatial.Place;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream event by event under one posterior. It keeps checkpoints over the newest events,
 * so that a late, revised or deleted one among them is handled by going back and coming forward
 * again.
 */
public final class Tracker {
  private static final int CHECKPOINT_EVERY = 16;
  private static final int CHECKPOINTS = 8;

  private ActiveModel model;

  private final List<JitteredEvent> recent = new ArrayList<>();
  private final Deque<Checkpoint> checkpoints = new ArrayDeque<>();
  private State state;
  private double surgeEnded;
  private double lastWait;
  private double lastRate;
  private double completeWait;

  /** An event with its causes. */
  public record Attributed(CatalogueEntry entry, Attribution<CatalogueEntry> causes) {}

  /** The state after the first {@code events} of the recent ones. */
  private record Checkpoint(int events, State state) {}

  private static final class State {
    final PosteriorIntensity intensity;
    final ParentCandidates<CatalogueEntry> candidates;
    SurgeEvidence surge;

    /** Null unless the model is spatial. */
    @Nullable SpatialAttributor spatialAttributor;

    /** Events expected since the last that counted. */
    double waited;

    /** Events a day expected over the look-ahead, just after the last that counted. */
    double nearRate;

    State(
        PosteriorIntensity intensity,
        ParentCandidates<CatalogueEntry> candidates,
        SurgeEvidence surge,
        double waited,
        double nearRate) {
      this.intensity = intensity;
      this.candidates = candidates;
      this.surge = surge;
      this.waited = waited;
      this.nearRate = nearRate;
    }

    State copy() {
      State copy = new State(intensity.copy(), candidates.copy(), surge.copy(), waited, nearRate);
      copy.spatialAttributor = spatialAttributor == null ? null : spatialAttributor.copy();
      return copy;
    }
  }

  /** Starts at a time, given the events before it. */
  public Tracker(
      ActiveModel model,
      double time,
      Archive archive,
      List<JitteredEvent> earlier,
      MissingSpans missing,
      double surgeEnded) {
    this(model, time, archive, earlier, missing, surgeEnded, ParentCandidates.LISTED);
  }

  /** The same, naming up to {@code listed} parents of each event. */
  public Tracker(
      ActiveModel model,
      double time,
      Archive archive,
      List<JitteredEvent> earlier,
      MissingSpans missing,
      double surgeEnded,
      int listed) {
    this.model = model;
    this.surgeEnded = surgeEnded;
    ParentCandidates<CatalogueEntry> candidates = new ParentCandidates<>(model.processes, listed);
    for (Archive.Source source : archive.sources()) {
      if (source.id() != null && model.filter.passes(source.magnitude())) {
        CatalogueEntry entry =
            new CatalogueEntry(
                source.id(),
                Event.at(Days.toInstant(source.time())).withMagnitude(source.magnitude()));
        candidates.add(entry, source.time(), model.filter.mark(source));
      }
    }
    for (JitteredEvent event : earlier) {
      if (model.filter.counts(event, missing)) {
        candidates.add(event.entry(), event.time(), model.filter.mark(event.entry()));
      }
    }
    PosteriorIntensity intensities = model.intensityAt(time, archive, earlier, missing);
    state =
        new State(
            intensities,
            candidates,
            new SurgeEvidence(SurgeEvidence.RATIOS, SurgeEvidence.EXTRAS),
            0,
            intensities.expectedCached(model.lookAhead()) / model.lookAhead());
    state.spatialAttributor = SpatialAttributor.of(model, earlier, missing);
    checkpoints.add(new Checkpoint(0, state.copy()));
  }

  /**
   * A tracker that has just gone through the newest events, enough of them to fill its checkpoints.
   */
  public static Tracker resume(
      ActiveModel model,
      List<CatalogueEntry> entries,
      double watermark,
      Archive archive,
      MissingSpans missing,
      double surgeEnded) {
    List<JitteredEvent> jittered = JitteredEvent.all(entries, model.fitted.resolution());
    int first = Math.max(0, jittered.size() - 2 * CHECKPOINTS * CHECKPOINT_EVERY);
    Tracker tracker =
        new Tracker(
            model,
            jittered.isEmpty() ? watermark : jittered.get(first).time(),
            archive,
            jittered.subList(0, first),
            missing,
            surgeEnded);
    jittered.subList(first, jittered.size()).forEach(event -> tracker.append(event, missing));
    return tracker;
  }

  public ActiveModel model() {
    return model;
  }

  /** Takes the alert levels that were estimated on this tracker's first pass. */
  void calibrate(AlertCalibration calibration, MonitorSettings settings) {
    model = model.with(calibration, settings);
  }

  /** The intensity just after the newest event. Callers copy it before they change it. */
  public PosteriorIntensity intensity() {
    return state.intensity;
  }

  public double nearRate() {
    return state.nearRate;
  }

  /** The events so far under the location model; null unless the model is spatial. */
  public @Nullable SpatialAttributor spatialAttributor() {
    return state.spatialAttributor;
  }

  /**
   * The log density per km2 of the place of an event that is later than all so far; NaN if it or
   * the model has none.
   */
  public double logDensity(CatalogueEntry entry, MissingSpans missing) {
    SpatialAttributor attributor = state.spatialAttributor;
    Mark mark = model.filter.mark(entry);
    if (!mark.placed() && (attributor == null || entry.place == null)) {
      return Double.NaN;
    }
    PosteriorIntensity then = state.intensity.copy();
    then.advance(entry.time, missing.spans());
    return attributor != null && entry.place != null
        ? attributor.logDensity(entry.place, then)
        : state.candidates.logDensity(then, mark);
  }

  /** The events that were expected between the last two that counted. */
  public double lastWait() {
    return lastWait;
  }

  /** The same among events that are sure to be recorded; NaN if the last event was not one. */
  double completeWait() {
    return completeWait;
  }

  /** The rate of recorded events just before the last that counted. */
  public double lastRate() {
    return lastRate;
  }

  /** The run with the most evidence for a surge since the last one ended. */
  public Optional<Cusum> strongestRun() {
    return state.surge.strongest(surgeEnded);
  }

  /** That evidence, in nats. */
  public double surgeOdds() {
    return state.surge.odds(surgeEnded);
  }

  /** Whether that evidence calls for an alert. */
  public boolean surging() {
    return state.surge.reaches(
        model.threshold, model.fitted.calibration().dispersion(), surgeEnded);
  }

  /**
   * Keeps the evidence that the tracker before a refit had gathered, if it is the stronger. A model
   * that was fitted during a surge has learned it, and would explain it away.
   */
  public void keepEvidenceOf(Tracker before) {
    if (!before.model.provisional() && before.state.surge.odds(surgeEnded) > surgeOdds()) {
      state.surge = before.state.surge.copy();
    }
  }

  public void surgeEnded(double time) {
    surgeEnded = time;
  }

  /** Takes an event that is later than all so far. */
  public Attributed append(JitteredEvent event, MissingSpans missing) {
    recent.add(event);
    Attributed attributed = step(recent.size() - 1, missing);
    forgetOldest();
    return attributed;
  }

  /** The same for an event whose causes are not wanted. */
  void skip(JitteredEvent event, MissingSpans missing) {
    recent.add(event);
    stepOver(recent.size() - 1, missing);
    forgetOldest();
  }

  /**
   * Takes changes anywhere among the newest events, and attributes again every event after them.
   *
   * @param wanted whether an event is attributed, or only tracked
   * @return false if some were too old to reach; they are left for the next refit
   */
  public boolean apply(
      Collection<CatalogueEntry> added,
      Collection<CatalogueEntry> removed,
      MissingSpans missing,
      Predicate<CatalogueEntry> wanted,
      Consumer<Attributed> results) {
    int done = recent.size();
    int firstChanged = done;
    boolean reached = true;
    for (CatalogueEntry entry : removed) {
      int index =
          Collections.binarySearch(recent, JitteredEvent.of(entry, model.fitted.resolution()));
      if (index >= 0 && recent.get(index).entry().equals(entry)) {
        recent.remove(index);
        firstChanged = Math.min(firstChanged, index);
      } else {
        reached = false;
      }
    }
    for (CatalogueEntry entry : added) {
      JitteredEvent event = JitteredEvent.of(entry, model.fitted.resolution());
      boolean newest = recent.isEmpty() || recent.get(recent.size() - 1).time() < event.time();
      int index = newest ? recent.size() : -Collections.binarySearch(recent, event) - 1;
      if (index >= 0 && event.time() >= checkpoints.getFirst().state.intensity.time()) {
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
      if (wanted.test(recent.get(index).entry())) {
        results.accept(step(index, missing));
      } else {
        stepOver(index, missing);
      }
    }
    forgetOldest();
    return reached;
  }

  private void stepOver(int index, MissingSpans missing) {
    state.waited += state.intensity.advance(recent.get(index).time(), missing.spans());
    addToIntensity(index, missing);
  }

  private Attributed step(int index, MissingSpans missing) {
    JitteredEvent event = recent.get(index);
    PosteriorIntensity intensities = state.intensity;
    state.waited += intensities.advance(event.time(), missing.spans());
    SpatialAttributor attributor = state.spatialAttributor;
    Place place = event.entry().place;
    Attribution<CatalogueEntry> causes =
        attributor == null || place == null
            ? state.candidates.attribute(intensities, model.filter.mark(event.entry()))
            : attributor.attribute(place, intensities);
    addToIntensity(index, missing);
    return new Attributed(event.entry(), causes);
  }

  /** Adds an event at the intensity's present time. */
  private void addToIntensity(int index, MissingSpans missing) {
    JitteredEvent event = recent.get(index);
    PosteriorIntensity intensities = state.intensity;
    SpatialAttributor attributor = state.spatialAttributor;
    if (attributor != null) {
      attributor.add(event, missing);
    }
    completeWait = Double.NaN;
    if (model.filter.counts(event, missing)) {
      double intensity = intensities.meanIntensity();
      Mark mark = model.filter.mark(event.entry());
      lastRate = intensity * intensities.recordedShare();
      if (intensities.add(mark)) {
        state.candidates.add(event.entry(), event.time(), mark);
        state.surge.add(model, event.time(), state.waited, intensity, state.nearRate, surgeEnded);
        completeWait = state.waited;
        state.waited = 0;
      }
      lastWait = intensities.takeExpectedRecords();
    }
    state.nearRate = intensities.expectedCached(model.lookAhead()) / model.lookAhead();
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
