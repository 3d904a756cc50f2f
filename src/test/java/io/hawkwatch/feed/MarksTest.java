package io.hawkwatch.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hawkwatch.event.Event;
import io.hawkwatch.event.StreamInput;
import io.hawkwatch.wire.InputJson;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarksTest {
  private static final Event NOON = Event.at(Instant.parse("2024-03-05T12:00:00Z"));

  @Test
  void aTableGivesPlacesInKilometresDurationsInDaysAndJumpsByCategory() {
    Read read =
        Read.of(
            """
        time;x (m);y_km;Duration (h);category;Jump_Fire;jumps.a.b;jump_none
        2024-03-05T12:00Z;1500;2;6;EMS;1,25;0;NA
        """);

    assertThat(read.events())
        .containsExactly(
            NOON.withPlanar(1.5, 2)
                .withDuration(0.25)
                .withCategory("EMS")
                .withJumps(Map.of("Fire", 1.25, "a.b", 0.0)));
  }

  @Test
  void aHeaderInWordsStillGivesItsCategorysJump() {
    Event event = Read.of("Time,Jump Fire\n2024-03-05T12:00Z,2\n").events().get(0);

    assertThat(event.jump("fire")).isEqualTo(2);
    assertThat(event.jump("ems")).isNaN();
  }

  @Test
  void whatConvertWritesIsReadBackFromAFileAndFromKafka() {
    Event event =
        NOON.withPlanar(-3, 4)
            .withDuration(2)
            .withCategory("a \"b\"")
            .withJumps(Map.of("fire", 1.2, "Fire", 3.0, "a \"b\".c", 0.0));
    byte[] record = InputJson.write(new StreamInput("s", event));

    assertThat(Read.of(record, ReadOptions.DEFAULTS).events()).containsExactly(event);
    assertThat(InputJson.read(record, null).input()).isEqualTo(event);
  }

  @Test
  void theColumnFlagRenamesOrIgnoresJumpsAndMayClaimOneOfTheirColumns() {
    String table = "time,jump_fire,rise_ems\n2024-03-05T12:00Z,1,2\n";

    assertThat(Read.of(table, Read.columns(Map.of("jumps", "rise"))).events())
        .containsExactly(NOON.withJumps(Map.of("ems", 2.0)));
    assertThat(Read.of(table, Read.columns(Map.of("jumps", ""))).events()).containsExactly(NOON);
    assertThat(Read.of(table, Read.columns(Map.of("magnitude", "jump_fire"))).events())
        .containsExactly(NOON.withMagnitude(1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'a':-1}",
        "{'a':1e999}",
        "{'a':'big'}",
        "{'a':{}}",
        "{'':1}",
        "{'a':1,'a':2}",
        "3"
      })
  void aProducersOwnFieldCalledJumpsCostsItNoEvent(String jumps) {
    String record =
        "{'time':'2024-03-05T12:00:00Z','jumps':%s}".formatted(jumps).replace('\'', '"');

    assertThat(InputJson.read(record.getBytes(StandardCharsets.UTF_8), null).input())
        .isEqualTo(NOON);
    assertThat(Read.of(record).events()).containsExactly(NOON);
  }

  @Test
  void anEventHasAtMost64Jumps() {
    Map<String, Double> many =
        IntStream.range(0, 65).boxed().collect(Collectors.toMap(i -> "c" + i, i -> 1.0));

    assertThatThrownBy(() -> NOON.withJumps(many)).hasMessageContaining("the limit is 64");
  }
}
