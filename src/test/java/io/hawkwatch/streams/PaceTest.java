package io.hawkwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.event.Event;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class PaceTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void historyWaitsForItsRefitButNotForever() {
    Pace pace = askedAndThenSaw(Duration.ofDays(30));
    assertThat(pace.patience(SECOND)).isPositive();
    assertThat(pace.patience(61 * SECOND)).isNegative();
  }

  @Test
  void aLiveStreamDoesNotWaitEvenWhenItReadsABacklogAtFiveTimesItsSpeed() {
    assertThat(askedAndThenSaw(Duration.ofSeconds(5)).patience(SECOND)).isNegative();
  }

  @Test
  void nothingWaitsOnceTheRefitIsBack() {
    Pace pace = askedAndThenSaw(Duration.ofDays(30));
    pace.answered();
    assertThat(pace.patience(SECOND)).isZero();
  }

  private static Pace askedAndThenSaw(Duration streamTime) {
    Pace pace = new Pace();
    pace.saw(Event.at(Instant.EPOCH));
    pace.asked(0);
    pace.saw(Event.at(Instant.EPOCH.plus(streamTime)));
    return pace;
  }
}
