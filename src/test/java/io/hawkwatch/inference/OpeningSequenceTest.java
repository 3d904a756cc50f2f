package io.hawkwatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hawkwatch.event.Interval;
import io.hawkwatch.event.Window;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpeningSequenceTest {
  /** A hundred small events, evenly spread over {@code length} days, but for one of this excess. */
  private static Window window(int row, double excess, double length) {
    double[] times = IntStream.range(0, 100).mapToDouble(i -> (i + 0.5) * length / 100).toArray();
    double[] sizes = new double[100];
    sizes[row] = excess;
    return Window.of(new Interval(0, length), times, sizes, List.of());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e6})
  void theStretchIsTheEventsThatTheShockImpliesOverThoseSeenOnAnyTimeScale(double length) {
    assertThat(OpeningSequence.stretch(window(3, 4, length))).isCloseTo(100, within(1e-9));
  }

  @Test
  void aShockThatTheCountExplainsOpensNoSequence() {
    assertThat(OpeningSequence.stretch(window(0, 2.8, 1))).isEqualTo(1);
  }

  @Test
  void aShockAfterALongQuietOpensNoSequence() {
    assertThat(OpeningSequence.stretch(window(60, 4, 1))).isEqualTo(1);
  }

  @Test
  void aLargeForeshockOpensTheSequenceOfALaterMainShock() {
    Window window = window(60, 5, 1);
    window.excess()[3] = 4.3;
    assertThat(OpeningSequence.stretch(window)).isCloseTo(1000, within(1e-9));
  }

  @Test
  void aShockJustBeforeTheWindowCountsAndAnOldOneDoesNot() {
    for (double age : new double[] {0.5, 5}) {
      Window inside = window(0, 4, 1);
      inside.times()[0] = -age;
      Window window = Window.of(inside.span(), inside.times(), inside.excess(), List.of());
      assertThat(OpeningSequence.stretch(window) > 1).isEqualTo(age < 1);
    }
  }

  @Test
  void marksThatAreOftenLargeOpenNoSequence() {
    Window window = window(0, 0, 1);
    Arrays.setAll(window.excess(), row -> row % 7);
    assertThat(OpeningSequence.stretch(window)).isEqualTo(1);
  }
}
