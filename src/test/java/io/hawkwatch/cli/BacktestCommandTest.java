package io.hawkwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacktestCommandTest {
  private static final String QUAKES =
      Run.of("simulate", "--model", "etas", "--to", 130, "--time-unit", "days").success();
  private static final String FLAGS = "--time-unit days --frozen --horizon 7d --train-until 100 ";

  @TempDir Path folder;

  @Test
  void modelsSideBySideAreScoredOnTheSameEvents() throws IOException {
    JsonNode found =
        new ObjectMapper()
            .readTree(run(FLAGS + "--model exponential,etas --min-magnitude 3.1 --json").success());

    long large =
        QUAKES
            .lines()
            .skip(1)
            .map(line -> line.split(",", -1))
            .filter(row -> Double.parseDouble(row[1]) >= 100 && Double.parseDouble(row[2]) >= 3.1)
            .count();
    assertThat(found.get("models"))
        .map(model -> model.get("model").asText())
        .containsExactly("exponential", "etas");
    assertThat(found.findValues("events")).hasSize(4).allMatch(events -> events.asLong() == large);
    assertThat(found.get("temporal")).isEqualTo(found.at("/models/0/temporal"));
    assertThat(found.at("/poisson/temporal").isDouble()).isTrue();
    assertThat(found.has("spatial")).isFalse();
  }

  @Test
  void theReportHoldsTheTablesAndPlotsAndKeepsUsersTextAsText() throws IOException {
    Path report = folder.resolve("report.html");

    String table = run(FLAGS + "--stream <script>&'x --report " + report).success();

    String html = Files.readString(report);
    String temporal =
        List.of(
                table
                    .lines()
                    .filter(line -> line.startsWith("etas"))
                    .findFirst()
                    .orElseThrow()
                    .split(" +", -1))
            .get(3);
    assertThat(html)
        .contains(
            "<td>" + temporal + "</td>",
            "stream &#60;script&#62;&#38;&#39;x</h1>",
            "<polyline",
            "<circle");
    assertThat(html).doesNotContain("<script", "NaN", "Infinity", "href=", "src=");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --train-until 500 | no event to score
      --train-until=-5 | nothing to learn from
      --train-until 100 --to 90 | --train-until 100 is not before --to 90
      --train-until 100 --from 110 | --from 110 is not before --train-until 100
      --train-until 100 --model etas,hawk | there is no model "hawk"
      --train-until 100 --prior decay=gamma(1,1) | has no parameter decay
      --train-until 100 --report no/such/folder.html | --report: cannot write
      """)
  void badInputIsRefusedWithItsCause(String flags, String cause) {
    assertThat(run("--time-unit days " + flags).refusal()).contains(cause);
  }

  private static Run run(String flags) {
    return Run.with(Map.of(), QUAKES, (Object[]) ("backtest - " + flags).split(" ", -1));
  }
}
