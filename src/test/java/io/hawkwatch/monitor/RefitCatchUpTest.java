package io.hawkwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.event.Event;
import io.hawkwatch.model.RandomDraws;
import io.hawkwatch.records.AttributionRecord;
import io.hawkwatch.records.IntensityRecord;
import io.hawkwatch.testing.Simulated;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class RefitCatchUpTest {
  private static final List<Event> EVENTS = Simulated.events(Simulated.hawkes(1, 0.5, 5, 250, 1));

  @Test
  void eventsThatComeDuringARefitAreAttributedAgainByTheNextOne() {
    TestMonitor busy = new TestMonitor().send(EVENTS.subList(0, 100));
    busy.paused = true;
    busy.send(EVENTS.subList(100, EVENTS.size()));
    List<String> newest = EVENTS.subList(200, EVENTS.size()).stream().map(Event::id).toList();
    Map<String, AttributionRecord> first = busy.attributions();

    while (busy.monitor.refitting() && !busy.jobs.peek().refit()) {
      busy.monitor.complete(busy.jobs.remove().run(() -> 0));
    }
    busy.monitor.complete(busy.jobs.remove().run(() -> 0));
    Map<String, AttributionRecord> meanwhile = busy.attributions();
    assertThat(newest)
        .hasSizeGreaterThan(200)
        .allMatch(id -> meanwhile.get(id).equals(first.get(id)));

    // A probability is published again once it has moved by 0.03, and the two posteriors' draws
    // differ too.
    Map<String, AttributionRecord> last = busy.finish().attributions();
    Map<String, AttributionRecord> prompt = new TestMonitor().send(EVENTS).finish().attributions();
    assertThat(newest)
        .anyMatch(id -> !last.get(id).equals(first.get(id)))
        .allMatch(id -> Math.abs(last.get(id).background() - prompt.get(id).background()) < 0.09);
  }

  /**
   * Some draws from two events are supercritical beyond their span, so the events that a network
   * misses would multiply without end.
   */
  @Test
  void aFirstPosteriorThatLastsThroughALargeShockGivesFiniteResults() {
    UniformRandomProvider random = RandomDraws.generator(1, 0);
    List<Event> quakes =
        IntStream.range(0, 4000)
            .mapToObj(
                i ->
                    Event.at(Instant.EPOCH.plusMillis(i < 2 ? i : 20L * i))
                        .withId("e" + i)
                        .withMagnitude(i == 5 ? 8 : Simulated.magnitude(random)))
            .toList();
    TestMonitor busy = new TestMonitor().send(quakes.subList(0, 2));
    busy.paused = true;
    busy.send(quakes.subList(2, quakes.size()));

    assertThat(busy.posterior().events()).isEqualTo(2);
    assertThat(busy.attributions().values()).allMatch(record -> record.background() >= 0);
    assertThat(busy.all(IntensityRecord.class))
        .isNotEmpty()
        .allMatch(record -> Double.isFinite(record.intensity().mean()));
  }

  @Test
  void eventsThatComeDuringTheFirstFitAreAttributedByIt() {
    TestMonitor busy = new TestMonitor();
    busy.paused = true;
    busy.send(EVENTS.subList(0, 60));
    busy.monitor.complete(busy.jobs.remove().run(() -> 0));
    assertThat(busy.attributions().values())
        .anyMatch(
            record -> record.background() < 1 && record.time().isAfter(EVENTS.get(10).time()));
  }
}
