package io.hawkwatch.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hawkwatch.event.Interval;
import io.hawkwatch.model.RandomDraws;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuptureTest {
  private static final Place EPICENTRE = Place.of(-20, 179.5);
  private static final LocationModel MODEL = LocatedEvents.model(EPICENTRE);
  private static final double EAST = Math.PI / 2;

  /** An M7.8 at time 0, and in its first hour aftershocks up to 150 km east, over the date line. */
  private static List<LocatedEvent> eastward(int aftershocks, double excess) {
    UniformRandomProvider random = RandomDraws.generator(1, 0);
    List<LocatedEvent> events = new ArrayList<>(List.of(LocatedEvents.at(0, 4.8, EPICENTRE)));
    for (int i = 1; i <= aftershocks; i++) {
      Place place = EPICENTRE.moved(random.nextDouble(150), EAST).moved(random.nextDouble(5), i);
      events.add(new LocatedEvent(0.04 * i / aftershocks, 3, excess, place, 0));
    }
    return events;
  }

  /** The share of the next day's aftershocks that falls somewhere, to within 0.01. */
  private static double share(List<LocatedEvent> events, double known, Predicate<Place> where) {
    SpatialForecast forecast =
        new SpatialForecast(
            LocatedEvents.history(MODEL, events), known, new Interval(known, known + 1), 0);
    UniformRandomProvider random = RandomDraws.generator(2, 0);
    return Stream.generate(() -> forecast.draw(random)).limit(20_000).filter(where).count() / 2e4;
  }

  /** The lengths are Wells and Coppersmith's. */
  @ParameterizedTest
  @CsvSource({"7, 49", "7.8, 145", "9, 741"})
  void atFirstHalfOfTheAftershocksLieWithinHalfTheRupturesLength(double magnitude, double length) {
    List<LocatedEvent> shock = List.of(LocatedEvents.at(0, magnitude - 3, EPICENTRE));
    assertThat(share(shock, 0.001, place -> place.squaredDistance(EPICENTRE) < length * length / 4))
        .isCloseTo(0.5, within(0.04));
  }

  /** NaN stands for events below the threshold, which give the rupture its shape but no weight. */
  @ParameterizedTest
  @CsvSource({"0, 0.5", "NaN, 0.3"})
  void recordedAftershocksDrawTheForecastAlongTheFault(double excess, double least) {
    Predicate<Place> onFault =
        place -> Math.abs(place.latitude() + 20) < 0.2 && place.longitude() < -179;
    assertThat(share(eastward(0, excess), 0.05, onFault)).isLessThan(0.07);
    assertThat(share(eastward(80, excess), 0.05, onFault)).isBetween(least, 0.75);
  }

  @Test
  void aForecastKnowsNothingOfLaterAftershocks() {
    Predicate<Place> beyond = place -> place.longitude() < 0;
    List<LocatedEvent> events = eastward(80, 0);
    assertThat(share(events, 0.0052, beyond))
        .isEqualTo(share(events.subList(0, 11), 0.0052, beyond));
  }

  @Test
  void aRupturesRateFollowsItsOwnAftershocks() {
    // 300 events in 0.04 days at a rate of k / (age + 0.018) mean that k is 256.
    assertThat(rupture(eastward(300, 0)).rate(0.04)).isCloseTo(256 / 0.058, withinPercentage(10));
    assertThat(rupture(eastward(30, 0)).rate(0.04)).isCloseTo(25.6 / 0.058, withinPercentage(10));
    assertThat(rupture(eastward(300, Double.NaN)).rate(0.04))
        .isEqualTo(rupture(eastward(0, 0)).rate(0.04));
  }

  @Test
  void anEventAtTheFarEndIsTheMainShocksAndADistantOneIsNot() {
    SpatialHistory history = LocatedEvents.history(MODEL, eastward(5, 0));
    PlaceAttribution end = history.attribute(0.05, EPICENTRE.moved(145, EAST), 0);
    assertThat(end.parents().get(0)).isGreaterThan(0.8);
    assertThat(end.parents().values().stream().mapToDouble(p -> p).sum() + end.background())
        .isLessThanOrEqualTo(1 + 1e-9);
    assertThat(history.attribute(30, EPICENTRE.moved(3000, 0), 0).background()).isGreaterThan(0.5);
  }

  @Test
  void aGreatRuptureOutlastsHundredsOfSmallerOnesElsewhere() {
    List<LocatedEvent> events = eastward(300, 0);
    for (int i = 1; i <= 300; i++) {
      events.add(LocatedEvents.at(i / 5.0, 2.2, EPICENTRE.moved(2000 + 20 * i, i)));
    }
    assertThat(LocatedEvents.history(MODEL, events).ruptures.all())
        .hasSize(32)
        .anyMatch(rupture -> rupture.index() == 0);
  }

  @Test
  void aMarkTooLargeForAnEarthquakeHasNoRupture() {
    assertThat(
            LocatedEvents.history(MODEL, List.of(LocatedEvents.at(0, 40, EPICENTRE)))
                .ruptures
                .all())
        .isEmpty();
  }

  private static Rupture rupture(List<LocatedEvent> events) {
    return LocatedEvents.history(MODEL, events).ruptures.all().get(0);
  }
}
