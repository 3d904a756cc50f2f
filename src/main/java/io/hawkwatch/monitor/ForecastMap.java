package io.hawkwatch.monitor;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Durations;
import io.hawkwatch.event.Interval;
import io.hawkwatch.forecast.Ensemble;
import io.hawkwatch.inference.Model;
import io.hawkwatch.location.Grid;
import io.hawkwatch.location.Outlook;
import io.hawkwatch.location.Past;
import io.hawkwatch.location.Raster;
import io.hawkwatch.model.Hawkes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A forecast's mean counts, shared out over a grid. What falls outside the grid is in no cell.
 *
 * @param minMagnitude the smallest magnitude that is counted
 * @param counts by the forecast's horizon, then by cell
 */
public record ForecastMap(
    ForecastRecord forecast, double minMagnitude, Grid grid, double[][] counts) {
  /**
   * Draws the map, which takes a few tenths of a second and may be done on any thread.
   *
   * @param ensemble at the forecast's time
   */
  static ForecastMap of(ForecastRecord forecast, Belief belief, Past past, Ensemble ensemble) {
    Hawkes timing =
        new Model(belief.posterior().frame(), Map.of()).process(belief.posterior().mode());
    double start = Days.of(forecast.start());
    List<Interval> spans =
        forecast.horizons().stream()
            .map(
                horizon -> new Interval(start, start + Days.of(Durations.parse(horizon.horizon()))))
            .toList();
    Raster raster = new Raster(past);
    double[][] counts =
        raster.shares(
            spans.stream().map(span -> new Outlook(past, timing, ensemble.time(), span)).toList(),
            spans.stream().mapToDouble(span -> ensemble.gapShare(span.to() - start)).toArray());
    for (int horizon = 0; horizon < counts.length; horizon++) {
      double mean = forecast.horizons().get(horizon).count().mean();
      counts[horizon] = Arrays.stream(counts[horizon]).map(share -> share * mean).toArray();
    }
    return new ForecastMap(forecast, belief.floor(), raster.grid(), counts);
  }
}
