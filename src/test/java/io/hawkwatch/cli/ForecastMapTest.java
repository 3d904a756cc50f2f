package io.hawkwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.testing.Epicentres;
import io.hawkwatch.wire.Json;
import io.hawkwatch.wire.MapJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForecastMapTest {
  @TempDir Path folder;

  private Run forecast(String model) throws IOException {
    Path file = folder.resolve("quakes.csv");
    Files.writeString(
        file,
        Epicentres.simulate(35, -117, 40, 1).events().stream()
            .map(
                event ->
                    event.time()
                        + ","
                        + event.magnitude()
                        + ","
                        + event.latitude()
                        + ","
                        + event.longitude())
            .collect(Collectors.joining("\n", "time,magnitude,latitude,longitude\n", "\n")));
    return Run.of(
        "forecast",
        file,
        "--at",
        "1970-02-10",
        "--horizon",
        "7d",
        "--model",
        model,
        "--map",
        folder.resolve("map.geojson"));
  }

  @Test
  void theCellsOfASavedMapHoldMostOfTheForecast() throws IOException {
    forecast("auto").success();
    MapJson map = Json.read(Files.readAllBytes(folder.resolve("map.geojson")), MapJson.class);
    double cells =
        map.features().stream()
            .flatMap(cell -> cell.properties().values().stream())
            .mapToDouble(count -> count)
            .sum();
    assertThat(map.features().get(0).properties()).containsOnlyKeys("count_7d");
    assertThat(map.horizons().get("7d")).isBetween(cells, 1.4 * cells);
  }

  @Test
  void aModelWithoutPlacesRefusesAMap() throws IOException {
    assertThat(forecast("exponential").refusal()).contains("--model etas-spatial");
    assertThat(folder.resolve("map.geojson")).doesNotExist();
  }
}
