package io.hawkwatch.inference;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.event.Interval;
import io.hawkwatch.event.Window;
import io.hawkwatch.testing.Simulated;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeasonalityTest {
  private static final int DAYS = 10;

  /** Three hours are missing each night, around the time when a cycle is at its lowest. */
  private static boolean supportedWithNightlyGaps(double swing) {
    List<Interval> gaps =
        IntStream.range(0, DAYS).mapToObj(day -> new Interval(day + 0.6875, day + 0.8125)).toList();
    double[] times =
        Arrays.stream(
                Simulated.hawkes(
                    time -> 300 * (1 + swing * Math.sin(2 * Math.PI * time)), 600, 0, 1, DAYS, 1))
            .filter(time -> time % 1 < 0.6875 || time % 1 > 0.8125)
            .toArray();
    Window window = Window.of(new Interval(0, DAYS), times, new double[times.length], gaps);
    return Seasonality.supported(window, HourlyCounts.NONE, 0.15, false);
  }

  @Test
  void aCycleIsFoundThoughEachOfItsNightsWasTakenForAGap() {
    assertThat(supportedWithNightlyGaps(0.8)).isTrue();
  }

  @Test
  void nightlyGapsInASteadyStreamAreNoCycle() {
    assertThat(supportedWithNightlyGaps(0)).isFalse();
  }
}
