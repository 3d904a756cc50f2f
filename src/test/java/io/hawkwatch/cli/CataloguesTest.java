package io.hawkwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hawkwatch.event.Region;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CataloguesTest {
  private static final int SIMULATIONS = 2000;

  @TempDir Path folder;

  /**
   * The means are allowed 5 standard errors, so a correct run fails less than one time in 1,000.
   */
  @Test
  void cataloguesHoldTheForecastsCountsInPyCsepsFormatAroundTheLastShock() throws IOException {
    Path path = folder.resolve("catalogues.csv");

    String json =
        Run.with(
                Map.of(),
                quakes(true),
                "forecast",
                "-",
                "--at",
                "1970-04-11T00:00Z",
                "--start",
                "1970-04-11T01:00Z",
                "--horizon",
                "1h,6h",
                "--region=10,40,11,41",
                "--json",
                "--catalogues",
                path,
                "--simulations",
                SIMULATIONS)
            .success();

    List<String> lines = Files.readAllLines(path);
    assertThat(lines.get(0)).isEqualTo("lon,lat,mag,time_string,depth,catalog_id,event_id");
    List<String[]> rows = lines.stream().skip(1).map(line -> line.split(",", -1)).toList();
    assertThat(rows)
        .map(row -> Integer.parseInt(row[5]))
        .isSorted()
        .containsAll(IntStream.range(0, SIMULATIONS).boxed().toList());
    assertThat(lines).anyMatch(line -> line.matches(",,,,,\\d+,"));
    List<String[]> events = rows.stream().filter(row -> !row[0].isEmpty()).toList();
    assertThat(events)
        .allMatch(
            row ->
                row[3].matches("1970-04-11T0[1-6]:\\d\\d:\\d\\d\\.\\d{6}")
                    && Double.parseDouble(row[2]) >= 3);
    assertThat(events)
        .allMatch(
            row ->
                Region.box("10,40,11,41")
                    .contains(Double.parseDouble(row[1]), Double.parseDouble(row[0])));
    long near =
        events.stream()
            .filter(
                row ->
                    Math.hypot(Double.parseDouble(row[0]) - 10.9, Double.parseDouble(row[1]) - 40.1)
                        < 0.1)
            .count();
    assertThat((double) near / events.size()).isGreaterThan(0.4);

    double[] counts = new double[SIMULATIONS];
    events.forEach(row -> counts[Integer.parseInt(row[5])]++);
    double mean = (double) events.size() / SIMULATIONS;
    double error =
        Math.sqrt(Arrays.stream(counts).map(count -> (count - mean) * (count - mean)).sum())
            / SIMULATIONS;
    JsonNode forecast = new ObjectMapper().readTree(json).at("/horizons/1/count");
    assertThat(mean).isCloseTo(forecast.get("mean").asDouble(), within(5 * error));
  }

  @Test
  void eventsWithNoPlacesAreRefusedAndNothingIsWritten() {
    Path path = folder.resolve("catalogues.csv");

    assertThat(
            Run.with(
                    Map.of(),
                    quakes(false),
                    "forecast",
                    "-",
                    "--at",
                    "1970-02-01T00:00Z",
                    "--catalogues",
                    path)
                .refusal())
        .contains("etas-spatial");
    assertThat(path).doesNotExist();
    assertThat(Run.of("forecast", "-", "--at", "1970-02-01", "--simulations", 5).refusal())
        .contains("--catalogues FILE");
  }

  /** Each event falls close to its parent, and the last is a large one in a corner. */
  private static String quakes(boolean withPlaces) {
    Random random = new Random(1);
    List<double[]> places = new ArrayList<>();
    StringBuilder csv =
        new StringBuilder("time,magnitude" + (withPlaces ? ",longitude,latitude\n" : ",a,b\n"));
    for (String line :
        Run.of("simulate", "--model", "etas", "--param", "branching=0.7", "--to", "1970-04-10")
            .success()
            .lines()
            .skip(1)
            .toList()) {
      String[] row = line.split(",", -1);
      double[] centre =
          row[3].isEmpty()
              ? new double[] {10 + random.nextDouble(), 40 + random.nextDouble()}
              : places.get(Integer.parseInt(row[3]) - 1);
      double[] place = {
        centre[0] + 0.01 * random.nextGaussian(), centre[1] + 0.01 * random.nextGaussian()
      };
      places.add(place);
      csv.append(row[1] + "," + row[2] + "," + place[0] + "," + place[1] + "\n");
    }
    return csv + "1970-04-10T23:59:00Z,5.5,10.9,40.1\n";
  }
}
