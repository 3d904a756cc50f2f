package io.hawkwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateCommandTest {
  /**
   * Each of the 8 comparisons allows 4 posterior sds, so a correct run fails under one time in
   * 1,000.
   */
  @ParameterizedTest
  @ValueSource(strings = {"mu=2,branching=0.6,decay=5", "mu=1.5,k=0.01,alpha=1.1,p=1.3,b=1.2"})
  void fitReadsTheEventsBackAndFindsTheirParameters(String parameters) throws IOException {
    String csv = Run.of("simulate", "--param", parameters, "--to", 120).success();

    JsonNode fitted =
        new ObjectMapper()
            .readTree(Run.with(Map.of(), csv, "fit", "-", "--json").success())
            .get("parameters");

    for (String parameter : List.of(parameters.split(",", -1))) {
      String[] given = parameter.split("=", 2);
      JsonNode found = fitted.get(given[0]);
      assertThat(found.get("mean").asDouble())
          .as(parameter)
          .isCloseTo(Double.parseDouble(given[1]), within(4 * found.get("sd").asDouble()));
    }
  }

  @Test
  void parentsComeEarlierAndTheirDelaysAndShareAreTheModels() {
    List<String[]> rows =
        rows("--param", "mu=10,branching=0.7,decay=4", "--from", 100, "--to", 1100);

    double[] delays =
        rows.stream()
            .filter(row -> !row[2].isEmpty())
            .mapToDouble(
                row ->
                    Double.parseDouble(row[1])
                        - Double.parseDouble(rows.get(Integer.parseInt(row[2]) - 1)[1]))
            .toArray();

    assertThat(rows)
        .map(row -> Double.parseDouble(row[1]))
        .isSorted()
        .allMatch(time -> time >= 100 && time <= 1100);
    assertThat(Arrays.stream(delays).min().orElseThrow()).isNotNegative();
    assertThat(Arrays.stream(delays).average().orElseThrow()).isCloseTo(0.25, within(0.01));
    assertThat((double) delays.length / rows.size()).isCloseTo(0.7, within(0.02));
  }

  @Test
  void anEtasBranchingRatioIsTheShareOfEventsWithAParent() {
    List<String[]> rows =
        rows(
            "--model",
            "etas",
            "--param",
            "mu=20,branching=0.4,alpha=0.8,p=1.8,m0=2.5",
            "--to",
            1000);

    assertThat((double) rows.stream().filter(row -> !row[3].isEmpty()).count() / rows.size())
        .isCloseTo(0.4, within(0.02));
    assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row[2])).min().orElseThrow())
        .isBetween(2.5, 2.501);
  }

  @Test
  void theSeedDecidesTheEventsAndDatesGiveDates() {
    String events = Run.of("simulate", "--from", "2024-03-01", "--to", "2024-03-31").success();

    assertThat(events).startsWith("id,time,parent\n1,2024-03-");
    assertThat(Run.of("simulate", "--from", "2024-03-01", "--to", "2024-03-31").success())
        .isEqualTo(events);
    assertThat(
            Run.of("simulate", "--from", "2024-03-01", "--to", "2024-03-31", "--seed", 2).success())
        .isNotEqualTo(events);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --to 9 --param mu | is not a name and a number
      --to 9 --param mu=NaN | is not a name and a number
      --to 9 --param mu=-1 | mu=-1.0 is outside
      --to 9 --param mu=1 --param mu=2 | given twice
      --to 9 --param decya=1 | Did you mean decay?
      --to 9 --model exponential --param alpha=1 | has no parameter "alpha"
      --to 9 --param k=1,branching=0.5 | Give only one
      --from 9 --to 9 | is not before
      --to soon | --to:
      """)
  void badInputIsRefusedWithItsCause(String flags, String cause) {
    assertThat(Run.of((Object[]) ("simulate " + flags).split(" ", -1)).refusal()).contains(cause);
  }

  private static List<String[]> rows(Object... flags) {
    return Run.of(Stream.concat(Stream.of("simulate"), Stream.of(flags)).toArray())
        .success()
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .toList();
  }
}
