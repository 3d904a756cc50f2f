package io.hawkwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.simulation.Draws;
import io.hawkwatch.testing.Simulated;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class SequenceTest {
  /** Refits are paused, so only the update between them can have raised the forecast. */
  @Test
  void aShockWithMoreAftershocksThanUsualIsExpectedToGoOnThatWay() {
    Watched watched = new Watched().send(Simulated.quakes(3, 100, 1)).finish();
    watched.paused = true;
    watched.send(Event.at(Days.toInstant(100)).withId("main").withMagnitude(6.2));
    UniformRandomProvider random = Draws.generator(1, 0);
    // As many as a shock one and a half magnitudes larger would have: about 200.
    double[] times = Simulated.aftershocks(100, 7.7, 100.1, random);
    Arrays.stream(times)
        .sorted()
        .forEach(time -> watched.send(Event.at(Days.toInstant(time)).withMagnitude(3)));
    watched.send(Event.at(Days.toInstant(100.2)).withId("later").withMagnitude(3));
    AttributionRecord later = watched.attributions().get("later");
    // The main shock's true share of the rate is 0.8 by then; its magnitude alone would give it
    // 0.15.
    assertThat(later.parents().get(0).id()).isEqualTo("main");
    assertThat(later.parents().get(0).probability()).isGreaterThan(0.6);
  }
}
