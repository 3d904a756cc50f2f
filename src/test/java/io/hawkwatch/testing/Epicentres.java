package io.hawkwatch.testing;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/**
 * A space-time ETAS catalogue made with no code from the product. Background events come once a
 * day, along a fault 100 km long; times and magnitudes follow {@link Simulated#quakes}.
 *
 * @param parents each event's parent, by id; background events have none
 */
public record Epicentres(List<Event> events, Map<String, String> parents) {
  public static final double D = 0.05;
  public static final double GAMMA = 1;
  public static final double RHO = 0.7;
  private static final double KM_A_DEGREE = 111.195;

  private record Shock(double time, double magnitude, double east, double north, int parent) {}

  /** The fault is centred on the given place. */
  public static Epicentres simulate(double latitude, double longitude, double days, long seed) {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
    List<Shock> shocks = new ArrayList<>();
    for (double time : Simulated.hawkes(1, 0, 1, days, seed + 1)) {
      double along = random.nextDouble(-50, 50);
      shocks.add(
          new Shock(
              time,
              Simulated.magnitude(random),
              0.8 * along,
              0.6 * along + random.nextDouble(-5, 5),
              -1));
    }
    for (int i = 0; i < shocks.size(); i++) {
      Shock parent = shocks.get(i);
      for (double time : Simulated.aftershocks(parent.time, parent.magnitude, days, random)) {
        double scale = D * Math.exp(GAMMA * (parent.magnitude - 3));
        double distance =
            Math.min(1000, Math.sqrt(scale * (Math.pow(1 - random.nextDouble(), -1 / RHO) - 1)));
        double angle = random.nextDouble(2 * Math.PI);
        shocks.add(
            new Shock(
                time,
                Simulated.magnitude(random),
                parent.east + distance * Math.cos(angle),
                parent.north + distance * Math.sin(angle),
                i));
      }
    }
    List<Event> events = new ArrayList<>();
    Map<String, String> parents = new HashMap<>();
    for (int i = 0; i < shocks.size(); i++) {
      Shock shock = shocks.get(i);
      double east = shock.east / KM_A_DEGREE / Math.cos(Math.toRadians(latitude));
      events.add(
          Event.at(Days.toInstant(shock.time))
              .withId("e" + i)
              .withMagnitude(shock.magnitude)
              .withCoordinates(
                  latitude + shock.north / KM_A_DEGREE, Math.IEEEremainder(longitude + east, 360)));
      if (shock.parent >= 0) {
        parents.put("e" + i, "e" + shock.parent);
      }
    }
    events.sort(Comparator.comparing(Event::time));
    return new Epicentres(events, parents);
  }
}
