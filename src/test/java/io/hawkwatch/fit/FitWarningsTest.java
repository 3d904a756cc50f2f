package io.hawkwatch.fit;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.batch.Fits;
import io.hawkwatch.event.Event;
import io.hawkwatch.presets.ModelSettings;
import io.hawkwatch.records.PosteriorRecord;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FitWarningsTest {
  private static PosteriorRecord fit(List<Event> events, double end, ModelSettings model) {
    return Fits.quickly(Fits.request(events, List.of(), 0, end, model)).model().record();
  }

  @Test
  void aBranchingRatioThatLiesMostlyBeyondTheSpanIsSaidTo() {
    ModelSettings model = ModelSettings.DEFAULTS.withModel("power-law").withBackground("constant");
    List<Event> heavy =
        Fits.simulated(model, Map.of("p", 1.06, "c", 0.001, "branching", 0.95), 1500);
    assertThat(fit(heavy, 1500, model).warning())
        .containsPattern("p is 1.0\\d, so [3-6]\\d% of the offspring");
    assertThat(fit(Fits.simulated(model, Map.of(), 300), 300, model).warning()).isNull();
  }

  @Test
  void aCategoryWhoseSelfExcitationFitsOnlyTiesIsNamed() {
    ModelSettings model =
        ModelSettings.DEFAULTS.withModel("multivariate").withBackground("constant");
    List<Event> events = new ArrayList<>();
    for (Event event : Fits.simulated(model, Map.of("branching.1.1", 0.01), 100)) {
      Event call =
          Event.at(event.time().truncatedTo(ChronoUnit.MINUTES)).withCategory(event.category());
      events.add(call);
      if (event.category().equals("1") && events.size() % 3 == 0) {
        events.add(call);
      }
    }
    assertThat(fit(events, 100, model).warning())
        .contains("the self-excitation of 1 describes only events with the same time");
  }
}
