package io.hawkwatch.monitor;

import io.hawkwatch.forecast.Attribution;
import io.hawkwatch.forecast.Ensemble;
import io.hawkwatch.forecast.Suspects;
import io.hawkwatch.location.LocationPosterior;
import io.hawkwatch.location.Past;
import io.hawkwatch.location.Place;
import io.hawkwatch.location.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The events so far under a location model, which attributes a new one by its place as well as its
 * time.
 */
final class Parentage {
  private final Past past;
  private final Sieve sieve;

  /** By index in the past. Copies share it: each reads only the part that it has itself passed. */
  private final List<Entry> entries;

  private Parentage(Past past, Sieve sieve, List<Entry> entries) {
    this.past = past;
    this.sieve = sieve;
    this.entries = entries;
  }

  /** Null unless the model is spatial. */
  static @Nullable Parentage of(Lens lens, List<Placed> earlier, Missing missing) {
    LocationPosterior location = lens.belief.location();
    if (location == null) {
      return null;
    }
    Parentage parentage = new Parentage(new Past(location.model()), lens.sieve, new ArrayList<>());
    earlier.stream().filter(event -> lens.sieve.counts(event, missing)).forEach(parentage::add);
    return parentage;
  }

  /** Adding to a copy spoils those that have gone further, as going back to a checkpoint does. */
  Parentage copy() {
    return new Parentage(past.copy(), sieve, entries);
  }

  /** A copy of the caller's own. */
  Past past() {
    return past.copy();
  }

  void add(Placed event) {
    entries.subList(past.size(), entries.size()).clear();
    entries.add(event.entry());
    past.add(Locations.site(event, sieve, 0));
  }

  /**
   * The log density per km2 of a place, for an event at the ensemble's time that is not yet added.
   */
  double logDensity(Place place, Ensemble ensemble) {
    return Math.log(past.read(ensemble.time(), place, ensemble.gapShare(), Reading.FINE).density());
  }

  /**
   * Attributes an event at the ensemble's time, before it is added. Events that a blinded network
   * missed lie among those that it recorded, so they take their share from each.
   */
  Attribution<Entry> attribute(Place place, Ensemble ensemble) {
    Reading reading = past.read(ensemble.time(), place, ensemble.gapShare(), Reading.QUICK);
    List<Attribution.Parent<Entry>> parents = new ArrayList<>();
    double recorded = 1 - ensemble.missedShare();
    double triggered = Math.max(0, 1 - reading.background() - reading.unobserved());
    double other = recorded * triggered;
    boolean linked = other > 0.5;
    for (Map.Entry<Integer, Double> parent : reading.parents().entrySet()) {
      double probability = recorded * parent.getValue();
      if (probability >= Suspects.WORTH_LISTING || (linked && parents.isEmpty())) {
        parents.add(new Attribution.Parent<>(entries.get(parent.getKey()), probability));
        other -= probability;
      }
    }
    return new Attribution<>(
        reading.background(),
        parents,
        reading.unobserved() + (1 - recorded) * triggered,
        Math.max(0, other));
  }
}
