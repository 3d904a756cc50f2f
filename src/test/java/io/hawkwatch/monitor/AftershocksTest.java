package io.hawkwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.Window;
import io.hawkwatch.inference.Effort;
import io.hawkwatch.inference.Estimate;
import io.hawkwatch.inference.Fit;
import io.hawkwatch.inference.Frame;
import io.hawkwatch.inference.HourlyCounts;
import io.hawkwatch.inference.ModelSettings;
import io.hawkwatch.inference.Problem;
import io.hawkwatch.simulation.Draws;
import io.hawkwatch.testing.Catalogues;
import io.hawkwatch.testing.Needs;
import io.hawkwatch.testing.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The hours after a large shock, when the network misses small events. */
class AftershocksTest {
  private static final double END = 200;
  private static final double SHOCK = 100;
  private static final double MAGNITUDE = 8;
  private static final Map<String, Double> TRUTH = Map.of("c", 0.001, "alpha", 1.5, "b", 1.0);

  /** A catalogue with one main shock, thinned by the rule that the USGS uses outside California. */
  private static List<Event> thinned(long seed) {
    List<Event> events =
        Simulated.quakes(
            1,
            END,
            seed,
            List.of(new double[] {SHOCK, MAGNITUDE}, new double[] {SHOCK + 40, MAGNITUDE - 0.5}));
    List<Event> shocks = events.stream().filter(event -> event.magnitude() >= 6).toList();
    return events.stream()
        .filter(
            event ->
                shocks.stream()
                    .noneMatch(
                        shock -> {
                          double age = Days.of(event.time()) - Days.of(shock.time());
                          return age > 0
                              && event.magnitude()
                                  < Math.min(
                                      shock.magnitude() - 1,
                                      0.5 * shock.magnitude() - 0.25 - Math.log10(age));
                        }))
        .toList();
  }

  /** The same sampler on the same events, told that the record is complete. */
  private static Map<String, Estimate> uncorrected(List<Event> events, Frame like) {
    double[] excess =
        events.stream().mapToDouble(event -> like.magnitudes().excess(event.magnitude())).toArray();
    Window window =
        Window.of(
            like.span(),
            events.stream().mapToDouble(event -> Days.of(event.time())).toArray(),
            excess,
            List.of());
    Frame frame =
        new Frame("etas", like.span(), like.spacing(), like.reach(), like.magnitudes(), null);
    return estimates(
        new Problem(
            frame,
            window,
            excess.length,
            Arrays.stream(excess).sum(),
            HourlyCounts.NONE,
            Map.of()));
  }

  private static Map<String, Estimate> estimates(Problem problem) {
    Fit fit = Fit.of(problem, null, Effort.REFIT, Draws.generator(1, 0), share -> {});
    return TRUTH.keySet().stream()
        .collect(
            Collectors.toMap(
                name -> name,
                name ->
                    Estimate.of(
                        Arrays.stream(fit.chains()[fit.names().indexOf(name)])
                            .flatMapToDouble(Arrays::stream)
                            .toArray(),
                        0.95)));
  }

  /**
   * With true coverage of 95%, fewer than 9 of 12 happens to one of three parameters about once in
   * 150 sets of seeds.
   */
  @Test
  void intervalsCoverTheTruthWhereAnUncorrectedFitsDoNot() {
    Map<String, int[]> covered = new TreeMap<>();
    for (int seed = 0; seed < 12; seed++) {
      List<Event> events = thinned(10L * seed);
      Catalogue catalogue = new Catalogue();
      events.forEach(catalogue::put);
      MonitorSettings settings =
          MonitorSettings.DEFAULTS.withModel(ModelSettings.DEFAULTS.withMinMagnitude(3.0));
      Problem problem =
          Preparation.of(
                  new Snapshot(
                      "s",
                      settings,
                      catalogue.upTo(END),
                      Archive.EMPTY,
                      List.of(),
                      0,
                      END,
                      true,
                      null))
              .problem();
      List<Map<String, Estimate>> fits =
          List.of(estimates(problem), uncorrected(events, problem.frame()));
      TRUTH.forEach(
          (name, truth) ->
              IntStream.range(0, 2)
                  .filter(
                      fit ->
                          fits.get(fit).get(name).lower() < truth
                              && truth < fits.get(fit).get(name).upper())
                  .forEach(fit -> covered.computeIfAbsent(name, unused -> new int[2])[fit]++));
    }
    covered.forEach(
        (name, counts) ->
            System.out.println(
                "Thinned catalogues, "
                    + name
                    + ": corrected and uncorrected fits cover "
                    + Arrays.toString(counts)
                    + " of 12"));
    assertThat(covered)
        .hasSize(3)
        .allSatisfy(
            (name, counts) -> {
              assertThat(counts[0]).as(name).isGreaterThanOrEqualTo(9);
            });
    // The uncorrected fit still learns c from the small sequences, which are not thinned.
    assertThat(List.of(covered.get("alpha")[1], covered.get("b")[1])).allMatch(count -> count <= 6);
  }

  @Test
  void missedSmallEventsOpenNoGapAndTheirChildrenHaveUnobservedParents() {
    Watched watched = new Watched().send(Watched.between(thinned(0), 0, SHOCK + 1));
    assertThat(watched.gaps()).isEmpty();
    assertThat(
            watched.attributions().values().stream()
                .mapToDouble(AttributionRecord::unobserved)
                .max()
                .orElseThrow())
        .isGreaterThan(0.1);
  }

  /**
   * The aim for the interval score, under 300, is missed; docs/results.md gives the figure that
   * this prints.
   */
  @Test
  @Tag("study")
  void ridgecrestRangesHoldTheCountMoreOftenThanThoseIssued() throws IOException {
    List<Event> events = Catalogues.read("quakes/ridgecrest-2019.csv");
    List<String[]> issued =
        Files.readAllLines(Needs.realData("quakes/ridgecrest-usgs-forecasts.csv")).stream()
            .skip(1)
            .map(row -> row.split(",", -1))
            .toList();
    MonitorSettings settings =
        MonitorSettings.DEFAULTS
            .withModel(ModelSettings.DEFAULTS.withModel("etas"))
            .withHorizons(List.of(Duration.ofDays(1), Duration.ofDays(7)));
    Map<String, ForecastRecord> forecasts = new HashMap<>();
    int held = 0;
    double score = 0;
    for (String[] row : issued) {
      ForecastRecord forecast =
          forecasts.computeIfAbsent(
              row[0] + row[1],
              key ->
                  Fits.batch(events, settings)
                      .forecast(null, Instant.parse(row[0]), Instant.parse(row[1])));
      Estimate range =
          forecast.horizons().get(row[2].equals("1d") ? 0 : 1).magnitudes().stream()
              .filter(level -> level.atLeast() == 3)
              .findFirst()
              .orElseThrow()
              .count();
      int observed = Integer.parseInt(row[5]);
      double outside = Math.max(0, Math.max(range.lower() - observed, observed - range.upper()));
      held += outside == 0 ? 1 : 0;
      score += (range.upper() - range.lower() + 40 * outside) / issued.size();
      System.out.printf(
          Locale.ROOT,
          "%s %s: %.0f to %.0f, observed %d%n",
          row[0],
          row[2],
          range.lower(),
          range.upper(),
          observed);
    }
    System.out.printf(
        Locale.ROOT,
        "Ridgecrest: %d of %d ranges hold the count, mean interval score %.0f%n",
        held,
        issued.size(),
        score);
    assertThat(held).isGreaterThanOrEqualTo(27);
  }
}
