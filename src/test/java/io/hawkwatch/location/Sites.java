package io.hawkwatch.location;

import io.hawkwatch.event.Days;
import io.hawkwatch.testing.Epicentres;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Simulated sites, and a model to read them with. */
final class Sites {
  private Sites() {}

  static List<Site> along(double latitude, double longitude, double days, long seed) {
    return Epicentres.simulate(latitude, longitude, days, seed).events().stream()
        .map(
            event ->
                new Site(
                    Days.of(event.time()),
                    event.magnitude() - 3,
                    Place.of(event.latitude(), event.longitude()),
                    0))
        .toList();
  }

  /** Every tenth loses its coordinates. */
  static List<Site> partlyPlaced(List<Site> sites) {
    return IntStream.range(0, sites.size())
        .mapToObj(
            i ->
                i % 10 == 3
                    ? new Site(sites.get(i).time(), sites.get(i).excess(), null, 0)
                    : sites.get(i))
        .toList();
  }

  static LocationModel model(Place centre) {
    return new LocationModel(
        new Territory(centre, 40, 0.5), 0.1, 1.2, 0.002, 1.05, 0.1, 0.9, 0.6, 0.1, 2, 0.05);
  }

  /** Of each site from {@code first} on, given those before it; NaN for one with no place. */
  static double[] logDensities(LocationPosterior posterior, List<Site> sites, int first) {
    Past past = past(posterior.model(), sites.subList(0, first));
    DoubleStream.Builder logs = DoubleStream.builder();
    for (Site site : sites.subList(first, sites.size())) {
      logs.add(
          site.place() == null
              ? Double.NaN
              : Math.log(past.read(site.time(), site.place(), 0, Reading.FINE).density()));
      past.add(site);
    }
    return logs.build().toArray();
  }

  static Past past(LocationModel model, List<Site> sites) {
    Past past = new Past(model);
    sites.forEach(past::add);
    return past;
  }
}
