package io.hawkwatch.monitor;

import static io.hawkwatch.records.AlertRecord.Kind.SPIKE;
import static io.hawkwatch.records.AlertRecord.Kind.SURGE;
import static io.hawkwatch.records.AlertRecord.Reason.CALM;
import static io.hawkwatch.records.AlertRecord.Reason.EXPIRED;
import static io.hawkwatch.records.AlertRecord.Reason.NEW_NORMAL;
import static io.hawkwatch.records.AlertRecord.Reason.RETRACTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.DeclaredGap;
import io.hawkwatch.event.Deletion;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.Heartbeat;
import io.hawkwatch.event.Input;
import io.hawkwatch.fit.MonitorSettings;
import io.hawkwatch.records.AlertRecord;
import io.hawkwatch.records.SequenceRecord;
import io.hawkwatch.testing.Simulated;
import io.hawkwatch.web.Schemas;
import io.hawkwatch.wire.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sequences planted on day 40 in a feed with a dense network and a sparse one. */
class SequencesTest {
  private static final double[] DENSE = {36, -118};
  private static final double[] DATE_LINE = {-18, 179.99};

  private final Random random = new Random(1);
  private final TestMonitor watched = new TestMonitor().withoutFits();
  private final AlertAudit audit = new AlertAudit(watched, null);
  private int ids;

  private Event quake(double day, double magnitude, double[] at, double degrees) {
    return Event.of("q" + ids++, Days.toInstant(day), Math.rint(100 * magnitude) / 100)
        .withCoordinates(
            at[0] + degrees * (2 * random.nextDouble() - 1),
            at[1] + degrees * (2 * random.nextDouble() - 1));
  }

  private List<Event> quakes(
      int count, IntToDoubleFunction day, double threshold, double[] at, double degrees) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                quake(
                    day.applyAsDouble(i),
                    threshold + Math.min(1.2, -Math.log10(1 - random.nextDouble())),
                    at,
                    degrees))
        .toList();
  }

  /** Twenty events a day from M1 up, and two from M4.5 up. */
  private List<Event> background(double from, double to) {
    return merged(
        quakes((int) (20 * (to - from)), i -> from + (i + 0.5) / 20, 1, DENSE, 1),
        quakes((int) (2 * (to - from)), i -> from + (i + 0.3) / 2, 4.5, DATE_LINE, 8));
  }

  /** Under Omori's law, each tenfold span of age holds as many. */
  private List<Event> aftershocks(int count, double decades, double threshold, double[] at) {
    return quakes(count, i -> 40 + Math.pow(10, -2 + decades * i / count), threshold, at, 0.05);
  }

  @SafeVarargs
  private static List<Event> merged(List<Event>... lists) {
    List<Event> all = new ArrayList<>();
    for (List<Event> list : lists) {
      all.addAll(list);
    }
    all.sort(Comparator.comparing(Event::time));
    return all;
  }

  private void send(Input... inputs) {
    audit.send(List.of(inputs));
  }

  private Event mainShock(double magnitude, double[] at) {
    audit.send(background(0, 40));
    assertThat(watched.all(AlertRecord.class)).isEmpty();
    Event shock = quake(40, magnitude, at, 0).withPlace("5 km N of Somewhere");
    send(shock);
    return shock;
  }

  private List<AlertRecord> firing() {
    return watched.monitor.status().alerts();
  }

  private SequenceRecord lastSequence() {
    List<SequenceRecord> all = watched.all(SequenceRecord.class);
    return all.get(all.size() - 1);
  }

  @Test
  void firstEventOfAStreamAlertsAndGetsTheAgenciesTable() {
    TestMonitor lone =
        new TestMonitor().send(quake(1, 7.5, DATE_LINE, 0).withPlace("Far\nSouth <b>%s"));

    AlertRecord alert = lone.all(AlertRecord.class).get(0);
    assertThat(alert.provisional()).isTrue();
    assertThat(alert.place().name()).isEqualTo("Far\nSouth <b>%s");
    assertThat(alert.message())
        .startsWith("M7.5 at 1970-01-02T00:00:00Z, Far South <b>%s (18.00S 179.99E).");
    SequenceRecord sequence = lone.all(SequenceRecord.class).get(0);
    assertThat(sequence.alert()).isEqualTo(alert.id());
    assertThat(sequence.horizons())
        .extracting(SequenceRecord.Outlook::horizon)
        .containsExactly("1d", "7d", "30d");
    assertThat(sequence.horizons()).extracting(SequenceRecord.Outlook::larger).isSorted();
    // About one large earthquake in twenty is followed by a larger one within a week.
    assertThat(sequence.horizons().get(1).larger()).isBetween(0.01, 0.15);
  }

  @Test
  void shockIsJudgedByWhatTheNetworkRecordsAtItsPlace() {
    mainShock(5.5, DATE_LINE);
    assertThat(firing()).isEmpty();
    send(quake(40.1, 5.5, DENSE, 0));
    assertThat(firing())
        .singleElement()
        .extracting(alert -> alert.place().latitude())
        .isEqualTo(36.0);
  }

  @Test
  void alertsAtTwoPlacesFireAtOnceAndEachLastsWhileItsPlaceIsBusy() {
    mainShock(7.2, DATE_LINE);
    send(quake(40.005, 5.8, DENSE, 0));
    audit.send(
        merged(
            background(40, 80), aftershocks(12, 2, 4.5, DATE_LINE), aftershocks(300, 3, 1, DENSE)));

    List<AlertRecord> alerts = watched.alerts(SPIKE);
    assertThat(alerts)
        .extracting(AlertRecord::id, AlertRecord::reason)
        .containsExactly(
            tuple("s:spike:1", null),
            tuple("s:spike:2", null),
            tuple("s:spike:1", CALM),
            tuple("s:spike:2", CALM));
    assertThat(Days.of(alerts.get(2).time())).isBetween(43.0, 45.0);
    assertThat(Days.of(alerts.get(3).time())).isBetween(50.0, 60.0);
    assertThat(alerts.get(3).message()).contains("the chance of M5 or more is");
    assertThat(watched.all(SequenceRecord.class))
        .filteredOn(each -> each.state() == SequenceRecord.State.ENDED)
        .extracting(SequenceRecord::events)
        .first()
        .isEqualTo(13L);
    alerts.forEach(alert -> assertThat(Schemas.problems("alerts", Json.text(alert))).isEmpty());
    watched
        .all(SequenceRecord.class)
        .forEach(each -> assertThat(Schemas.problems("sequences", Json.text(each))).isEmpty());
  }

  @Test
  void largerShockEscalatesAndItsDeletionLeavesTheAlertToTheFirst() {
    Event first = mainShock(6.0, DENSE);
    Event second = quake(41, 7.0, DENSE, 0.1);
    send(second, new Deletion(second.id(), null), new Heartbeat(Days.toInstant(41.01), null));

    assertThat(watched.alerts(SPIKE))
        .extracting(AlertRecord::level, alert -> alert.trigger().id(), AlertRecord::reason)
        .containsExactly(
            tuple(1, first.id(), null), tuple(2, second.id(), null), tuple(2, first.id(), null));
    assertThat(lastSequence().mainShock().id()).isEqualTo(first.id());
  }

  @ParameterizedTest
  @ValueSource(strings = {"alias", "deletion first", "deletion last"})
  void oneAlertFollowsAShockThroughAChangeOfId(String how) {
    Event early = mainShock(6.6, DATE_LINE);
    Event reviewed = quake(40 - 1e-4, 7.0, new double[] {-18.5, -179.5}, 0);
    Deletion deletion = new Deletion(early.id(), null);
    switch (how) {
      case "alias" -> send(reviewed.withAliases(List.of(early.id())));
      case "deletion first" -> {
        send(deletion, quake(39, 1, DENSE, 0));
        watched.restart();
        send(reviewed);
      }
      default -> send(reviewed, deletion);
    }
    audit.finish();

    assertThat(watched.alerts(SPIKE)).extracting(AlertRecord::id).containsOnly("s:spike:1");
    assertThat(watched.alerts(SPIKE).get(1).message())
        .startsWith(
            how.equals("deletion last")
                ? "A larger shock, or a new report of the same one: M7.0"
                : "Revised upwards: M7.0");
    assertThat(firing())
        .extracting(AlertRecord::level, alert -> alert.trigger().id())
        .containsExactly(tuple(2, reviewed.id()));
    assertThat(lastSequence().events()).isEqualTo(1);
  }

  @Test
  void smallRevisionUpdatesTheAlertAndALargeOneRetractsIt() {
    Event shock = mainShock(6.5, DATE_LINE);
    send(shock.withMagnitude(6.3));
    assertThat(firing())
        .extracting(AlertRecord::level, alert -> alert.trigger().magnitude())
        .containsExactly(tuple(1, 6.3));

    send(shock.withMagnitude(5.1));
    assertThat(firing()).isEmpty();
    assertThat(watched.alerts(SPIKE).get(2).reason()).isEqualTo(RETRACTED);
    assertThat(watched.alerts(SPIKE).get(2).message()).contains("revised to M5.1");
    assertThat(lastSequence().reason()).isEqualTo(RETRACTED);

    send(shock.withMagnitude(6.9));
    assertThat(firing()).extracting(AlertRecord::id).containsExactly("s:spike:2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"event", "heartbeat", "ticks", "end"})
  void deletedShockIsRetractedOnceNothingCanReplaceIt(String next) {
    send(new Deletion(mainShock(7, DENSE).id(), null));
    switch (next) {
      case "event" -> send(quake(40.01, 1, DENSE, 1));
      case "heartbeat" -> send(new Heartbeat(Days.toInstant(40.001), null));
      case "ticks" -> watched.idle(3 / Days.SECONDS, 3);
      default -> audit.finish();
    }
    assertThat(watched.alerts(SPIKE))
        .extracting(AlertRecord::reason)
        .containsExactly(null, RETRACTED);
  }

  @Test
  void localSwarmIsSeenThoughTheFeedHardlyChangesAndGivesWayToALargeShock() {
    audit.send(merged(background(0, 43), quakes(30, i -> 40 + i / 12.0, 1, DENSE, 0.03)));
    assertThat(firing()).extracting(AlertRecord::kind).containsExactly(SURGE);
    assertThat(AlertAudit.holds(firing().get(0).place(), quake(0, 1, DENSE, 0))).isTrue();
    assertThat(firing().get(0).place().radius()).isEqualTo(15);

    send(quake(43, 6, DENSE, 0));
    assertThat(firing())
        .extracting(AlertRecord::kind, AlertRecord::sequence)
        .containsExactly(tuple(SPIKE, "s:sequence:1"));
    assertThat(watched.alerts(SURGE))
        .extracting(AlertRecord::reason)
        .containsExactly(null, EXPIRED);
  }

  @Test
  void swarmAfterADowngradedShockBeginsWithThatShock() {
    Event shock = mainShock(6, DENSE);
    audit.send(quakes(40, i -> 40.001 + i / 500.0, 1, DENSE, 0.03));
    send(shock.withMagnitude(3.1), quake(40.085, 1, DENSE, 0));

    assertThat(firing())
        .singleElement()
        .satisfies(
            swarm -> {
              assertThat(swarm.kind()).isEqualTo(SURGE);
              assertThat(swarm.trigger().id()).isEqualTo(shock.id());
              assertThat(swarm.observed()).isGreaterThanOrEqualTo(42);
            });
  }

  @Test
  void swarmEscalatesWhenItQuickensButNotWhenItMerelyGoesOn() {
    audit.send(merged(background(0, 46), quakes(120, i -> 40 + i / 20.0, 1, DENSE, 0.03)));
    assertThat(firing()).extracting(AlertRecord::level).containsExactly(1);
    audit.send(quakes(60, i -> 46 + i / 200.0, 1, DENSE, 0.03));
    assertThat(firing()).extracting(AlertRecord::level).containsExactly(2);
  }

  @Test
  void swarmWhoseEventsAreDeletedIsRetracted() {
    List<Event> swarm = quakes(30, i -> 40 + i / 300.0, 1, DENSE, 0.03);
    audit.send(merged(background(0, 40), swarm));
    audit.send(swarm.stream().map(event -> new Deletion(event.id(), null)).toList()).finish();
    assertThat(watched.alerts(SURGE))
        .extracting(AlertRecord::reason)
        .containsExactly(null, RETRACTED);
  }

  @Test
  void greatEarthquakeTakesInTheSequencesOnItsRupture() {
    mainShock(6.6, DATE_LINE);
    send(quake(41, 8.2, new double[] {-20, -179}, 0));

    assertThat(firing()).extracting(AlertRecord::sequence).containsExactly("s:sequence:2");
    assertThat(watched.all(SequenceRecord.class))
        .filteredOn(each -> each.state() == SequenceRecord.State.MERGED)
        .extracting(SequenceRecord::id, SequenceRecord::mergedInto)
        .containsExactly(tuple("s:sequence:1", "s:sequence:2"));
  }

  @Test
  void silenceInAGapIsNotCalm() {
    mainShock(7, DENSE);
    send(new DeclaredGap(Days.toInstant(40.01), Days.toInstant(50)));
    audit.send(background(50, 51));
    assertThat(firing()).hasSize(1);
    audit.send(background(51, 60));
    assertThat(watched.alerts(SPIKE)).extracting(AlertRecord::reason).containsExactly(null, CALM);
  }

  @Test
  void lastingRiseBecomesTheUsualRateAndDoesNotFireAgain() {
    double[] field = {50, 10};
    audit.send(
        merged(
            quakes(40, i -> 10.0 * i, 2, field, 0.03),
            quakes(500, i -> 400 + i / 5.0, 2, field, 0.03)));
    assertThat(watched.alerts(SURGE)).extracting(AlertRecord::id).containsOnly("s:surge:1");
    assertThat(watched.alerts(SURGE)).last().extracting(AlertRecord::reason).isEqualTo(NEW_NORMAL);
  }

  @Test
  void streamWithNoCoordinatesIsOnePlace() {
    audit.send(Simulated.quakes(3, 80, 1, List.<double[]>of(new double[] {40, 7.4})));
    assertThat(watched.alerts(SPIKE))
        .filteredOn(alert -> Days.of(alert.time()) >= 40)
        .extracting(AlertRecord::place, alert -> alert.trigger().magnitude(), AlertRecord::reason)
        .containsExactly(tuple(null, 7.4, null), tuple(null, 7.4, CALM));
  }

  @Test
  void severityCalledMagnitudeRaisesNoAlertsOnceItsRangeIsKnown() {
    audit.send(
        IntStream.range(0, 3000)
            .mapToObj(i -> Event.of("e" + i, Days.toInstant(i / 50.0), 1 + random.nextInt(10)))
            .toList());
    assertThat(watched.firings(SPIKE, SURGE)).allMatch(alert -> Days.of(alert.time()) < 2);
    assertThat(watched.alerts(SPIKE)).last().extracting(AlertRecord::reason).isEqualTo(RETRACTED);
    assertThat(firing()).isEmpty();
  }

  @Test
  void shockDatedYearsAheadWaitsUntilItIsBelieved() {
    audit.send(background(0, 40));
    send(quake(4000, 7, DENSE, 0));
    audit.send(background(40, 41));
    assertThat(watched.all(AlertRecord.class)).isEmpty();
    send(quake(60, 7, DATE_LINE, 0));
    assertThat(firing()).hasSize(1);
  }

  @Test
  void countsAndForecastsOutliveTheMemoryAndARestart() {
    TestMonitor small =
        new TestMonitor(MonitorSettings.DEFAULTS.withWindow(200, null, 200)).withoutFits();
    List<Event> all = merged(List.of(quake(40, 6.5, DENSE, 0)), aftershocks(1500, 3, 2, DENSE));
    small.send(all.subList(0, 1000)).restart().send(all.subList(1000, all.size())).finish();
    audit.send(all).finish();

    SequenceRecord found = small.monitor.view(1).sequences().get(0);
    assertThat(found.observed()).isEqualTo(lastSequence().observed());
    assertThat(found.mainShock()).isEqualTo(lastSequence().mainShock());
    double whole = lastSequence().horizons().get(1).magnitudes().get(1).count().mean();
    assertThat(found.horizons().get(1).magnitudes())
        .filteredOn(
            row -> row.atLeast() == lastSequence().horizons().get(1).magnitudes().get(1).atLeast())
        .singleElement()
        .satisfies(row -> assertThat(row.count().mean() / whole).isBetween(0.5, 2.0));
  }

  @Test
  void alertFiresBeforeAnyJobRunsAndClosesAfterARestartThatLostOne() {
    watched.paused = true;
    watched.send(background(0, 40)).send(quake(40, 7, DENSE, 0));
    assertThat(firing()).hasSize(1);
    watched.send(background(40, 50));
    assertThat(watched.all(SequenceRecord.class)).isEmpty();

    watched.restart().paused = false;
    watched.send(background(50, 51));
    assertThat(watched.alerts(SPIKE)).extracting(AlertRecord::reason).containsExactly(null, CALM);
    assertThat(Days.of(watched.alerts(SPIKE).get(1).time())).isBetween(43.0, 44.0);
    assertThat(watched.restart().parts.keySet()).noneMatch(name -> name.startsWith("s:"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void everyNumberStaysTrueUnderRandomRevisionsAndRestarts(int seed) {
    random.setSeed(seed);
    audit.send(background(0, 40));
    List<Event> live = new ArrayList<>();
    for (int step = 0; step < 120; step++) {
      double day = 40 + step / 50.0;
      Event old =
          live.isEmpty() || random.nextBoolean() ? null : live.remove(random.nextInt(live.size()));
      double magnitude =
          random.nextInt(4) == 0 ? 4 + 4 * random.nextDouble() : 1 + random.nextDouble();
      Event fresh =
          quake(
              old == null ? day : Days.of(old.time()) - 1e-5,
              magnitude,
              random.nextBoolean() ? DENSE : DATE_LINE,
              0.3);
      int action = old == null ? 0 : random.nextInt(4);
      fresh =
          action == 1
              ? fresh.withId(old.id())
              : action == 2 ? fresh.withAliases(List.of(old.id())) : fresh;
      if (old != null && (action == 0 || action == 3)) {
        send(new Deletion(old.id(), null));
      }
      if (action < 3) {
        send(fresh);
        live.add(fresh);
      }
      if (random.nextInt(10) == 0) {
        watched.restart();
      }
    }
    audit.finish();
    List<String> current = live.stream().map(Event::id).toList();
    assertThat(watched.firings(SPIKE)).isNotEmpty();
    assertThat(firing())
        .filteredOn(alert -> alert.kind() == SPIKE)
        .allMatch(alert -> current.contains(alert.trigger().id()));
    assertThat(firing().stream().map(AlertRecord::sequence))
        .containsExactlyInAnyOrderElementsOf(
            watched.monitor.view(1).sequences().stream()
                .filter(each -> each.state() == SequenceRecord.State.ACTIVE)
                .map(SequenceRecord::id)
                .toList());
  }
}
