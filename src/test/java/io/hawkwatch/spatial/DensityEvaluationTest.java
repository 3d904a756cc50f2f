package io.hawkwatch.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hawkwatch.model.RandomDraws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DensityEvaluationTest {
  private static final Place CENTRE = Place.of(-20, 180);
  private static final LocationModel MODEL = LocatedEvents.model(CENTRE);
  private static final List<LocatedEvent> EVENTS =
      LocatedEvents.points(LocatedEvents.partlyPlaced(LocatedEvents.along(-20, 180, 600, 1)));

  /** The mixture, term by term. Only the map's weights come from the product. */
  private static final class Pairwise {
    final Map<Integer, Double> pushes = new HashMap<>();
    double map;
    double onMap = 1;
    double weight = 1;

    Pairwise(List<LocatedEvent> earlier, double[] mapWeights, double time, Place place) {
      double totalMapWeight = 0;
      for (int i = 0; i < earlier.size(); i++) {
        LocatedEvent event = earlier.get(i);
        double lag = (time - event.time() + 0.002) / 0.5;
        double share = 0.1 * Math.exp(1.2 * event.excess()) * Math.pow(lag, -1.05);
        weight += share;
        if (event.place() == null) {
          onMap += share;
          continue;
        }
        double squared = event.place().squaredDistance(place);
        pushes.put(
            i,
            share
                * powerLaw(
                    squared,
                    2.5e-4 + 0.1 * Math.exp(0.9 * event.excess()) * Math.pow(lag, 0.1),
                    0.6));
        map += mapWeights[i] * powerLaw(squared, 4, 0.5);
        totalMapWeight += mapWeights[i];
      }
      double floor =
          powerLaw(CENTRE.squaredDistance(place), 1600, 0.5)
              / (1 - 40 / Math.hypot(40, 2 * 6371.0088));
      map = 0.05 * floor + 0.95 * (map + floor) / (totalMapWeight + 1);
    }

    double total() {
      return onMap * map + pushes.values().stream().mapToDouble(push -> push).sum();
    }

    static double powerLaw(double squared, double scale, double rho) {
      return rho / Math.PI * Math.pow(scale, rho) * Math.pow(squared + scale, -1 - rho);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.001, 0.015, 0.003", "0.02, 0.08, 0.015"})
  void theTreesGiveThePairwiseDensityAndParents(double tolerance, double worst, double bias) {
    SpatialHistory history = new SpatialHistory(MODEL);
    double[] mapWeights = new double[EVENTS.size()];
    List<Double> errors = new ArrayList<>();
    for (int i = 0; i < EVENTS.size(); i++) {
      LocatedEvent event = EVENTS.get(i);
      Place place = event.place();
      if (place != null) {
        mapWeights[i] = history.isolation(event.time(), place);
      }
      if (place != null && i % 11 == 0) {
        Pairwise exact = new Pairwise(EVENTS.subList(0, i), mapWeights, event.time(), place);
        DensityEvaluation evaluation = history.evaluate(event.time(), place, 0, tolerance);
        errors.add(Math.log(evaluation.density() * exact.weight / exact.total()));
        PlaceAttribution causes = history.attribute(event.time(), place, 0);
        assertThat(causes.background()).isCloseTo(exact.map / exact.total(), within(0.015));
        exact.pushes.forEach(
            (parent, push) -> {
              if (push > 0.25 * exact.total()) {
                assertThat(causes.parents().get(parent))
                    .isCloseTo(push / exact.total(), within(0.03));
              }
            });
      }
      history.add(event);
    }
    assertThat(errors).hasSizeGreaterThan(80).allMatch(error -> Math.abs(error) < worst);
    assertThat(errors.stream().mapToDouble(error -> error).average().orElseThrow())
        .isBetween(-bias, 0.0);
  }

  /**
   * Importance sampling from a wide law around every event and the centre. Its standard error is
   * found from the draws; four of them fail falsely less than once in 10,000 runs.
   */
  @ParameterizedTest
  @CsvSource({"0.02, 0, 4", "3, 0, 4", "3, 0.6, 4", "3, 0, 6.5"})
  void theDensityIntegratesToAtMostOne(double wait, double unobserved, double magnitude) {
    List<LocatedEvent> earlier = withShock(150, magnitude);
    SpatialHistory history = LocatedEvents.history(MODEL, earlier);
    double time = earlier.get(149).time() + wait;
    List<PowerLawSpread> proposal =
        new ArrayList<>(Collections.nCopies(30, new PowerLawSpread(CENTRE, 1600, 0.3)));
    for (SpatialSource source : history.sources()) {
      proposal.add(new PowerLawSpread(source.place(), 2, 0.5));
      int copies = source.index() < 149 || wait > 1 ? 0 : 400;
      proposal.addAll(Collections.nCopies(copies, new PowerLawSpread(source.place(), 0.1, 0.5)));
    }
    double[] onGlobe =
        proposal.stream().mapToDouble(spread -> spread.within(2 * Place.RADIUS)).toArray();
    UniformRandomProvider random = RandomDraws.generator(1, 0);
    double[] ratios = new double[20_000];
    for (int draw = 0; draw < ratios.length; draw++) {
      Place place = proposal.get(draw % proposal.size()).draw(random);
      double offered = 0;
      for (int i = 0; i < onGlobe.length; i++) {
        int uses = (ratios.length - i + onGlobe.length - 1) / onGlobe.length;
        offered += uses * proposal.get(i).density(place) / onGlobe[i];
      }
      ratios[draw] =
          history.evaluate(time, place, unobserved, DensityEvaluation.FINE).density() / offered;
    }
    double integral = Arrays.stream(ratios).sum();
    double error =
        Math.sqrt(
            Arrays.stream(ratios)
                .map(ratio -> Math.pow(ratio - integral / ratios.length, 2))
                .sum());
    assertThat(error).isLessThan(0.01);
    assertThat(integral).isBetween(0.99 - 4 * error, 1 + 4 * error);
  }

  @Test
  void theGradientIsThatOfTheLogDensity() {
    double[] point = {-2, 1.1, -5, 0.1, -2, 0.8, -0.5, 0.1, 0.5, -2, 0.3, -0.4};
    double[] gradient = read(point).gradient();
    for (int i = 0; i < point.length; i++) {
      double[] moved = point.clone();
      moved[i] += 1e-6;
      assertThat(gradient[i])
          .as("%s", LocationParameter.ALL.get(i))
          .isCloseTo(Math.log(read(moved).density() / read(point).density()) / 1e-6, within(0.003));
    }
  }

  @Test
  void theOffspringOfAGapFallOnTheMap() {
    SpatialHistory history = LocatedEvents.history(MODEL, EVENTS.subList(0, 500));
    double time = EVENTS.get(499).time();
    DensityEvaluation plain = history.evaluate(time, CENTRE, 0, DensityEvaluation.FINE);
    DensityEvaluation afterGap = history.evaluate(time, CENTRE, 0.75, DensityEvaluation.FINE);
    double map = history.evaluate(time, CENTRE, 1, DensityEvaluation.FINE).density();
    assertThat(afterGap.density())
        .isCloseTo(0.25 * plain.density() + 0.75 * map, withinPercentage(0.5));
    assertThat(history.attribute(time, CENTRE, 0.75).unobserved())
        .isCloseTo(0.75 * map / afterGap.density(), withinPercentage(0.5));
    assertThat(history.evaluate(time + 1e12, CENTRE, 0, DensityEvaluation.FINE).density())
        .isCloseTo(map, withinPercentage(0.5));
  }

  /** The first events, of which the fifteenth from last has a given magnitude. */
  private static List<LocatedEvent> withShock(int count, double magnitude) {
    List<LocatedEvent> events = new ArrayList<>(EVENTS.subList(0, count));
    events.set(count - 15, LocatedEvents.at(events.get(count - 15).time(), magnitude - 3, CENTRE));
    return events;
  }

  private static DensityEvaluation read(double[] point) {
    SpatialHistory history =
        LocatedEvents.history(
            LocationParameter.model(MODEL.studyArea(), point), withShock(40, 6.5));
    LocatedEvent last = EVENTS.get(39);
    return history.evaluate(
        last.time() + 0.01, Objects.requireNonNull(last.place()).moved(2, 1), 0.2, 0);
  }
}
