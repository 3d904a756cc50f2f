package io.hawkwatch.monitor.tracking;

import io.hawkwatch.catalogue.CatalogueEntry;
import io.hawkwatch.catalogue.JitteredEvent;
import io.hawkwatch.fit.EventFilter;
import io.hawkwatch.fit.LocationFitter;
import io.hawkwatch.fit.MissingSpans;
import io.hawkwatch.forecast.attribution.Attribution;
import io.hawkwatch.forecast.attribution.ParentCandidates;
import io.hawkwatch.forecast.intensity.PosteriorIntensity;
import io.hawkwatch.spatial.DensityEvaluation;
import io.hawkwatch.spatial.LocationPosterior;
import io.hawkwatch.spatial.Place;
import io.hawkwatch.spatial.PlaceAttribution;
import io.hawkwatch.spatial.SpatialHistory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The events so far under a location model, which attributes a new one by its place as well as its
 * time.
 */
public final class SpatialAttributor {
  private final SpatialHistory history;
  private final EventFilter filter;

  /**
   * By index in the history. Copies share it: each reads only the part that it has itself passed.
   */
  private final List<CatalogueEntry> entries;

  private SpatialAttributor(
      SpatialHistory history, EventFilter filter, List<CatalogueEntry> entries) {
    this.history = history;
    this.filter = filter;
    this.entries = entries;
  }

  /** Null unless the model is spatial. */
  public static @Nullable SpatialAttributor of(
      ActiveModel model, List<JitteredEvent> earlier, MissingSpans missing) {
    LocationPosterior location = model.fitted.location();
    if (location == null) {
      return null;
    }
    SpatialAttributor attributor =
        new SpatialAttributor(
            new SpatialHistory(location.model()), model.filter, new ArrayList<>());
    earlier.forEach(event -> attributor.add(event, missing));
    return attributor;
  }

  /**
   * Adding to a copy invalidates those that have gone further, as going back to a checkpoint does.
   */
  SpatialAttributor copy() {
    return new SpatialAttributor(history.copy(), filter, entries);
  }

  /** A copy of the caller's own. */
  public SpatialHistory history() {
    return history.copy();
  }

  /** Takes every event, since those that do not count still outline ruptures. */
  void add(JitteredEvent event, MissingSpans missing) {
    entries.subList(history.size(), entries.size()).clear();
    entries.add(event.entry());
    history.add(LocationFitter.located(event, filter, missing, 0));
  }

  /**
   * The log density per km2 of a place, for an event at the intensity's time that is not yet added.
   */
  double logDensity(Place place, PosteriorIntensity intensities) {
    return Math.log(
        history
            .evaluate(intensities.time(), place, intensities.gapShare(), DensityEvaluation.FINE)
            .density());
  }

  /**
   * Attributes an event at the intensity's time, before it is added. Events that the network missed
   * lie among those that it recorded, so they take their share from each, and lie in the same
   * cluster.
   */
  Attribution<CatalogueEntry> attribute(Place place, PosteriorIntensity intensities) {
    PlaceAttribution causes = history.attribute(intensities.time(), place, intensities.gapShare());
    List<Attribution.Parent<CatalogueEntry>> parents = new ArrayList<>();
    double recorded = 1 - intensities.missedShare();
    double triggered = Math.max(0, 1 - causes.background() - causes.unobserved());
    double other = recorded * triggered;
    boolean linked = triggered > 0.5;
    for (Map.Entry<Integer, Double> parent : causes.parents().entrySet()) {
      double probability = recorded * parent.getValue();
      if (probability >= ParentCandidates.WORTH_LISTING || (linked && parents.isEmpty())) {
        parents.add(new Attribution.Parent<>(entries.get(parent.getKey()), probability));
        other -= probability;
      }
    }
    return new Attribution<>(
        causes.background(),
        parents,
        causes.unobserved() + (1 - recorded) * triggered,
        Math.max(0, other),
        (1 - recorded) * triggered);
  }
}
