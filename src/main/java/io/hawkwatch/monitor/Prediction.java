package io.hawkwatch.monitor;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.forecast.Ensemble;
import java.util.List;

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

  public ForecastRecord record() {
    return record;
  }

  /**
   * The forecast on a grid.
   *
   * @throws BadInputException if the model has no places
   */
  public ForecastMap map() {
    Parentage parentage =
        Parentage.of(lens, Placed.all(entries, lens.belief.resolution()), missing);
    if (parentage == null) {
      throw new BadInputException(
          "a map needs the model etas-spatial, and "
              + lens.belief.record().model()
              + " was fitted. Pass --model etas-spatial, with events that have magnitudes and coordinates.");
    }
    return ForecastMap.of(record, lens.belief, parentage.past(), ensemble);
  }
}
