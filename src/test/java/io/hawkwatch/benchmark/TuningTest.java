package io.hawkwatch.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TuningTest {
  private static final Scenario POISSON = new Scenario("Poisson", 100, 0, 0, 1);

  /** Waits exceed t once in exp(t). The limit is four standard errors of the 100th longest. */
  @Test
  void aTimeoutIsTunedToTheValueThatTheoryGives() {
    List<Recording> tuning =
        IntStream.range(0, 10).mapToObj(seed -> Recording.of(POISSON, 20_000, 0, seed)).toList();
    Tuned tuned = Tuned.of(new SilenceTimeout(), Recording.of(POISSON, 20_000, 0, 10), tuning);
    assertThat(tuned.threshold(Direction.OUTAGE, 10)).isCloseTo(Math.log(2000), within(0.4));
  }

  @Test
  void aThresholdSetOnTheTestStreamRaisesExactlyTheAlarmsAllowed() {
    Tuned tuned = Tuned.of(Band.trailing(8, 192), Recording.of(POISSON, 5000, 0, 1), List.of());
    assertThat(tuned.falseAlarms(Direction.SURGE, 3)).isEqualTo(3);
    assertThat(tuned.falseAlarms(Direction.OUTAGE, 0.5)).isZero();
  }

  @Test
  void oneExcursionIsOneFalseAlarmEvenAcrossABlocksEdge() {
    Trace trace = new Trace(new double[] {50, 199, 201, 350, 450}, new double[] {0, 5, 6, 0, 4});
    assertThat(trace.peaks(Direction.SURGE)).containsExactly(6.0, 4.0);
  }

  @Test
  void theBestSettingsAreTheQuickest() {
    Recording test = Recording.of(POISSON, 5000, 9, 1);
    Tuned narrow = Tuned.of(Band.trailing(8, 192), test, List.of());
    Tuned wide = Tuned.of(Band.trailing(128, 192), test, List.of());
    assertThat(Tuned.best(List.of(wide, narrow), Direction.SURGE, 1)).isSameAs(narrow);
  }

  @Test
  void missesCountInTheMedian() {
    double miss = Double.POSITIVE_INFINITY;
    assertThat(new Delays(new double[] {miss, 1, 7, 2, miss})).hasToString("7 (60%)");
    assertThat(new Delays(new double[] {miss, 1, miss})).hasToString("– (33%)");
  }

  /** The limit is four standard errors. */
  @Test
  void aSurgeMultipliesTheRateOfASelfExcitingStream() {
    Recording recording = Recording.of(new Scenario("Clustered", 100, 0, 0.5, 0.2), 30_000, 50, 1);
    double events =
        recording.trials().stream()
            .filter(trial -> trial.factor() == 4)
            .mapToInt(trial -> trial.events().length)
            .average()
            .orElseThrow();
    assertThat(events).isCloseTo(4 * Trial.LENGTH, withinPercentage(3.5));
  }
}
