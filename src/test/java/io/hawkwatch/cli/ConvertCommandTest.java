package io.hawkwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertCommandTest {
  private static final String QUAKES =
      """
      time,lat,lon,mag
      0.5,33.5,-116.5,3
      1.5,33.5,-116.5,3
      1.6,33.5,-116.5,1
      1.7,40.0,-116.5,3
      1.8,33.5,-116.5,
      1.9,33.5,-116.5,oops
      2.0,33.5,-116.5,3
      """;

  @Test
  void filtersKeepWhatIsAskedForAndTheRestIsCounted() {
    Run run =
        convert(
            QUAKES,
            "--from",
            "1",
            "--to",
            "2",
            "--min-magnitude",
            "2",
            "--region",
            "-117,33,-116,34",
            "--stream",
            "sj");
    assertThat(run.success())
        .isEqualTo(
            "{\"stream\":\"sj\",\"time\":\"1970-01-02T12:00:00Z\",\"magnitude\":3.0,\"latitude\":33.5,\"longitude\":-116.5}\n");
    assertThat(run.err())
        .containsOnlyOnce("read as days")
        .contains(
            "line 7 skipped",
            "1 bad row of 7",
            "1 before --from",
            "1 from --to on",
            "1 below --min-magnitude",
            "1 with no magnitude",
            "1 outside the region",
            "magnitude=mag",
            "wrote 1 event.");
  }

  @Test
  void flagsSettleWhatTheFileLeavesOpenAndApplyToFlagTimesToo() {
    String rows = "When;depth\n03/04/2024 10:00;1,234\n04/04/2024 10:00;2,345\n";
    assertThat(convert(rows, "--column", "time=when").refusal()).contains("line 2", "--date-order");
    assertThat(
            convert(
                    rows,
                    "--column",
                    "time=when",
                    "--date-order",
                    "dmy",
                    "--decimal",
                    "comma",
                    "--zone",
                    "Europe/Paris",
                    "--to",
                    "03/04/2024 10:01")
                .success())
        .isEqualTo("{\"stream\":\"default\",\"time\":\"2024-04-03T08:00:00Z\",\"depth\":1.234}\n");
  }

  @Test
  void localTimesWithNoZoneAreSaidToBeReadAsUtc() {
    assertThat(convert("time\n2024-01-01 10:00\n").err()).contains("--zone");
    assertThat(convert("time\n2024-01-01 10:00\n", "--zone", "UTC").err()).doesNotContain("--zone");
  }

  @Test
  void aFileThatCannotBeUsedIsRefusedInOneMessage(@TempDir Path folder) {
    assertThat(convert("time,mag\n").refusal()).contains("has no events");
    assertThat(convert("time\nsoon\nlater\n").refusal()).contains("line 2", "2 of 2 rows");
    assertThat(convert(QUAKES, "--column", "magnitude=size").refusal())
        .contains("matches no column", "\"mag\"");
    assertThat(convert(QUAKES, "--column", "size=mag").refusal()).contains("not a field");
    assertThat(convert(QUAKES, "--from", "2", "--to", "1").refusal()).contains("not before");
    assertThat(Run.of("convert", folder.resolve("none.csv")).refusal()).contains("none.csv");
    assertThat(Run.of("convert", folder).refusal()).contains("cannot read");
  }

  @Test
  void mostlyBadRowsAreAnError() {
    Run run = convert("time\n2024-01-01\nsoon\nlater\n");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("2 of 3 rows");
  }

  private static Run convert(String input, String... flags) {
    return Run.with(
        Map.of(), input, Stream.concat(Stream.of("convert", "-"), Stream.of(flags)).toArray());
  }
}
