package io.hawkwatch.location;

import java.util.Arrays;
import java.util.List;

/**
 * How well places were foreseen.
 *
 * @param events how many had a place
 * @param sum of the logarithms of their densities per km2, each given its time and earlier events
 */
public record LocationScore(int events, double sum) {
  /**
   * Scores the events from index {@code first} on. The parameters stay frozen; each event becomes a
   * source once it has been scored.
   *
   * @param sites in time order, with the history that leads up to the scored ones
   */
  public static LocationScore of(LocationPosterior posterior, List<Site> sites, int first) {
    double[] logs =
        Arrays.stream(logDensities(posterior, sites, first))
            .filter(log -> !Double.isNaN(log))
            .toArray();
    return new LocationScore(logs.length, Arrays.stream(logs).sum());
  }

  /** The same event by event; NaN for one with no place. */
  public static double[] logDensities(LocationPosterior posterior, List<Site> sites, int first) {
    double[] logs = new double[sites.size() - first];
    Past past = new Past(posterior.model());
    for (Site site : sites) {
      if (past.size() >= first) {
        logs[past.size() - first] =
            site.place() == null
                ? Double.NaN
                : Math.log(
                    past.read(site.time(), site.place(), site.unobserved(), Reading.FINE)
                        .density());
      }
      past.add(site);
    }
    return logs;
  }

  public double mean() {
    return sum / events;
  }
}
