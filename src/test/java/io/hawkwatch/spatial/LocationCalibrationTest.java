package io.hawkwatch.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hawkwatch.event.Event;
import io.hawkwatch.event.Extent;
import io.hawkwatch.event.Interval;
import io.hawkwatch.inference.IntervalEstimate;
import io.hawkwatch.model.RandomDraws;
import io.hawkwatch.testing.Epicentres;
import io.hawkwatch.testing.FaultSequence;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The location model against simulations that share no code with it. Their faults are straight
 * lines and their backgrounds even, neither of which the model assumes.
 */
@Tag("study")
class LocationCalibrationTest {
  private static final int SEQUENCES = 60;
  private static final double[] LEVELS = {0.5, 0.9};
  private static final double[][] EPICENTRES = {{35, 139}, {-20, 180}, {71, -179.8}, {-89.5, 0}};

  private static FaultSequence sequence(int run) {
    double[] at = EPICENTRES[run % EPICENTRES.length];
    return FaultSequence.simulate(at[0], at[1], 6.8 + 0.5 * (run % 3), 2, 100 + 2L * run);
  }

  /** If 90% intervals are right, one of the four counts is under 82 in 2% of seeds. */
  @Test
  void intervalsCoverTheSimulatedSpread() {
    assertThat(covered(seed -> FaultSequence.simulate(-20, 180, 3, 350, seed).events()).values())
        .allMatch(count -> count >= 82);
  }

  /**
   * The map cannot draw a narrow strip's edges, and old events' spreads widen to make up for it.
   */
  @Test
  void aDenseBackgroundWithSharpEdgesBiasesOnlyTheScaleAndItsGrowthWithAge() {
    Map<String, Integer> covered =
        covered(seed -> Epicentres.simulate(-20, 180, 500, seed).events());
    assertThat(List.of(covered.get("gamma"), covered.get("rho"))).allMatch(count -> count >= 82);
    assertThat(List.of(covered.get("d"), covered.get("diffusion"))).allMatch(count -> count >= 70);
  }

  /** In how many of 100 catalogues each parameter's 90% interval covers the truth. */
  private static Map<String, Integer> covered(LongFunction<List<Event>> catalogue) {
    Map<String, Double> truths =
        Map.of(
            "d", Epicentres.D, "gamma", Epicentres.GAMMA, "rho", Epicentres.RHO, "diffusion", 0.0);
    Map<String, Integer> covered = new TreeMap<>();
    for (int run = 0; run < 100; run++) {
      double[][][] draws =
          LocationFit.of(
                  LocatedEvents.of(catalogue.apply(100 + 2L * run)), 0, LocationFit.QUICK, null)
              .draws(1, 2000, RandomDraws.generator(run, 0));
      truths.forEach(
          (name, truth) -> {
            IntervalEstimate found =
                IntervalEstimate.of(draws[LocationPosterior.NAMES.indexOf(name)][0], 0.9);
            covered.merge(
                name, found.lower() <= truth && truth <= found.upper() ? 1 : 0, Integer::sum);
          });
    }
    System.out.println("90% intervals that cover, of 100: " + covered);
    return covered;
  }

  /** Each bin's count of true background events is allowed 4 standard errors. */
  @Test
  void backgroundProbabilitiesComeTrueAsOftenAsTheySay() {
    double[] edges = {0.1, 0.5, 0.9, Double.POSITIVE_INFINITY};
    double[][] bins = new double[edges.length][4];
    for (int run = 0; run < SEQUENCES; run++) {
      FaultSequence sequence = sequence(run);
      List<LocatedEvent> events = LocatedEvents.of(sequence.events());
      SpatialHistory history =
          new SpatialHistory(LocationFit.of(events, 0, LocationFit.QUICK, null).model());
      for (int i = 0; i < events.size(); i++) {
        LocatedEvent event = events.get(i);
        double chance =
            history.attribute(event.time(), Objects.requireNonNull(event.place()), 0).background();
        double[] bin = bins[(int) Arrays.stream(edges).filter(edge -> edge <= chance).count()];
        bin[0]++;
        bin[1] += chance;
        bin[2] += sequence.background().contains(sequence.events().get(i).id()) ? 1 : 0;
        bin[3] += chance * (1 - chance);
        history.add(event);
      }
    }
    for (double[] bin : bins) {
      System.out.printf(
          Locale.ROOT,
          "%.0f events: background said %.4f, true %.4f%n",
          bin[0],
          bin[1] / bin[0],
          bin[2] / bin[0]);
    }
    for (double[] bin : bins) {
      assertThat(bin[2]).isCloseTo(bin[1], within(4 * Math.sqrt(bin[3])));
    }
  }

  /**
   * The densest cells that hold nine tenths of a map hold as much of the next day's events, and
   * more at first. Those that hold half of it hold less, because a simulated fault is even and a
   * kernel estimate of it is not. Sequences weigh alike; the means' errors are 0.01 to 0.03.
   */
  @ParameterizedTest
  @CsvSource({"0.0007, 0.5, 0.8, 1", "0.04, 0.28, 0.55, 0.95", "1, 0.28, 0.55, 0.95"})
  void aMapsDensestCellsHoldTheirShareOfTheNextDay(
      double age, double leastCore, double mostCore, double most) {
    double[][] held = new double[LEVELS.length][SEQUENCES];
    for (int run = 0; run < SEQUENCES; run++) {
      FaultSequence sequence = sequence(run);
      List<LocatedEvent> past = LocatedEvents.of(sequence.between(-FaultSequence.TIME, age));
      List<Event> coming = sequence.between(age, age + 1);
      LocationModel model = LocationFit.of(past, 0, LocationFit.QUICK, null).model();
      double now = FaultSequence.TIME + age;
      // The true background rate stands in for the timing model's.
      double background = Math.min(1, 1.0 / coming.size());
      Rasterizer map =
          new Rasterizer(
              List.of(
                  new SpatialForecast(
                      LocatedEvents.history(model, past),
                      now,
                      new Interval(now, now + 1),
                      background)));
      double[] ranks = ranks(map, coming);
      for (int i = 0; i < LEVELS.length; i++) {
        double level = LEVELS[i];
        held[i][run] =
            Arrays.stream(ranks).map(rank -> rank < level ? 1 : 0).average().orElse(level);
      }
    }
    double core = Arrays.stream(held[0]).average().orElseThrow();
    double bulk = Arrays.stream(held[1]).average().orElseThrow();
    System.out.printf(
        Locale.ROOT, "After %s days: half holds %.3f, nine tenths %.3f%n", age, core, bulk);
    assertThat(core).isBetween(leastCore, mostCore);
    assertThat(bulk).isBetween(0.87, most);
  }

  /** For each event, the share of the map in cells that are denser than its own. */
  private static double[] ranks(Rasterizer map, List<Event> events) {
    List<Extent> cells = map.cells();
    double[] shares = map.shares(0);
    double[] densities = new double[shares.length];
    Arrays.setAll(densities, cell -> shares[cell] / area(cells.get(cell)));
    return events.stream()
        .mapToDouble(
            event ->
                IntStream.range(0, shares.length)
                    .filter(cell -> cells.get(cell).contains(event.longitude(), event.latitude()))
                    .mapToDouble(cell -> densities[cell])
                    .findFirst()
                    .orElse(0))
        .map(
            own ->
                IntStream.range(0, shares.length)
                    .filter(cell -> densities[cell] > own)
                    .mapToDouble(cell -> shares[cell])
                    .sum())
        .toArray();
  }

  private static double area(Extent cell) {
    return cell.width()
        * (Math.sin(Math.toRadians(cell.north())) - Math.sin(Math.toRadians(cell.south())));
  }
}
