package io.hawkwatch.event;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class AreasTest {
  @Test
  void boxesHaveTheAreasOfTheEarthAndOfTheSanJacintoBenchmark() {
    assertThat(Areas.of(Region.box("-180,-90,180,90"))).isCloseTo(510_065_622, within(1.0));
    assertThat(Math.log(Areas.of(Region.box("-117,33,-116,34")))).isCloseTo(9.2405, within(5e-5));
  }

  @Test
  void overlappingPartsCountOnceAcrossTheDateLine() {
    Region union =
        new Region.Union(List.of(Region.box("170,0,185,10"), Region.box("175,0,-170,10")));

    assertThat(Areas.of(union)).isCloseTo(Areas.of(Region.box("0,0,20,10")), withinPercentage(0.2));
  }

  @Test
  void theBoxAroundEventsTakesTheShortWayRound() {
    Event event = Event.at(Instant.EPOCH);

    assertThat(
            Areas.around(
                List.of(event, event.withCoordinates(0, 179), event.withCoordinates(3, -179))))
        .isCloseTo(Areas.of(Region.box("0,0,2,3")), withinPercentage(1e-6));
  }
}
