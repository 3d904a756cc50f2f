package io.hawkwatch.monitor;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Durations;
import io.hawkwatch.event.Interval;
import io.hawkwatch.forecast.Ensemble;
import io.hawkwatch.forecast.GaussianMap;
import io.hawkwatch.inference.Model;
import io.hawkwatch.inference.Structure;
import io.hawkwatch.location.Grid;
import io.hawkwatch.location.Outlook;
import io.hawkwatch.location.Past;
import io.hawkwatch.location.Raster;
import io.hawkwatch.marked.Occurrence;
import io.hawkwatch.model.Hawkes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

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
    List<Interval> spans = spans(forecast);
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

  /** The same for a Gaussian model, given the events before the forecast. */
  static ForecastMap of(
      ForecastRecord forecast, Lens lens, Archive archive, List<Entry> entries, Missing missing) {
    GaussianMap map =
        new GaussianMap(
            Objects.requireNonNull(Objects.requireNonNull(lens.sieve.structure()).plane()));
    List<Occurrence> past =
        lens.sieve.occurrences(
            archive,
            Placed.all(entries, lens.belief.resolution()),
            missing,
            Days.of(forecast.time()),
            true);
    List<Interval> spans = spans(forecast);
    return new ForecastMap(
        forecast,
        lens.belief.floor(),
        map.grid(),
        IntStream.range(0, spans.size())
            .mapToObj(
                horizon ->
                    map.counts(
                        lens.processes.marked(),
                        past,
                        spans.get(horizon),
                        forecast.horizons().get(horizon).count().mean()))
            .toArray(double[][]::new));
  }

  static boolean gaussian(Lens lens) {
    Structure structure = lens.sieve.structure();
    return structure != null && structure.plane() != null;
  }

  /** Whether the cells are in km, and not in degrees. */
  public boolean planar() {
    return grid.planar();
  }

  private static List<Interval> spans(ForecastRecord forecast) {
    double start = Days.of(forecast.start());
    return forecast.horizons().stream()
        .map(horizon -> new Interval(start, start + Days.of(Durations.parse(horizon.horizon()))))
        .toList();
  }
}
