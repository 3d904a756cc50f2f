package io.hawkwatch.monitor;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.Interval;
import io.hawkwatch.event.Region;
import io.hawkwatch.forecast.Ensemble;
import io.hawkwatch.forecast.FutureCatalogues;
import io.hawkwatch.location.Past;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A forecast from a file, with what it was made from. */
public final class Prediction {
  private final ForecastRecord record;
  private final Lens lens;
  private final Ensemble ensemble;
  private final List<Entry> entries;
  private final Missing missing;

  Prediction(
      ForecastRecord record, Lens lens, Ensemble ensemble, List<Entry> entries, Missing missing) {
    this.record = record;
    this.lens = lens;
    this.ensemble = ensemble;
    this.entries = entries;
    this.missing = missing;
  }

  public PosteriorRecord posterior() {
    return lens.belief.record();
  }

  public ForecastRecord record() {
    return record;
  }

  /**
   * The forecast on a grid.
   *
   * @throws BadInputException if the model has no places
   */
  public ForecastMap map() {
    return ForecastMap.gaussian(lens)
        ? ForecastMap.of(record, lens, Archive.EMPTY, entries, missing)
        : ForecastMap.of(
            record,
            lens.belief,
            past("a map needs the model gaussian, etas-gaussian or"),
            ensemble);
  }

  /**
   * The longest horizon as simulated catalogues.
   *
   * @param region the one that the events were taken from, if any
   * @throws BadInputException if the model has no places
   */
  public FutureCatalogues catalogues(@Nullable Region region) {
    Past past = past("catalogues need the model");
    Ensemble now = ensemble.copy();
    now.advance(Days.of(record.time()), missing.spans());
    double start = Days.of(record.start());
    return new FutureCatalogues(
        now,
        Objects.requireNonNull(lens.belief.location()).model(),
        past,
        new Interval(start, start + Days.of(Collections.max(lens.belief.horizons()))),
        region);
  }

  private Past past(String need) {
    Parentage parentage =
        Parentage.of(lens, Placed.all(entries, lens.belief.resolution()), missing);
    if (parentage == null) {
      throw new BadInputException(
          need
              + " etas-spatial, and "
              + lens.belief.record().model()
              + " was fitted. Pass --model etas-spatial, with events that have magnitudes and coordinates.");
    }
    return parentage.past();
  }
}
