package io.hawkwatch.forecast.intensity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hawkwatch.batch.Fits;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.Interval;
import io.hawkwatch.fit.FitRequest;
import io.hawkwatch.fit.MissingSpans;
import io.hawkwatch.inference.TimeResolution;
import io.hawkwatch.model.marks.Mark;
import io.hawkwatch.monitor.tracking.ActiveModel;
import io.hawkwatch.presets.ModelSettings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PosteriorIntensityTest {
  @ParameterizedTest
  @ValueSource(strings = {"multiscale", "etas", "lifetime", "multivariate"})
  void readingAheadGivesWhatAdvancingWouldAndChangesNothing(String name) {
    ModelSettings model = ModelSettings.DEFAULTS.withModel(name);
    List<Event> events =
        Fits.simulated(
            name.equals("multiscale") ? model.withModel("exponential") : model, Map.of(), 40);
    FitRequest request = Fits.request(events, List.of(), 0, 40, model);
    PosteriorIntensity intensity =
        new ActiveModel(Fits.quickly(request).model(), request.settings())
            .intensityAfter(
                0,
                request.archive(),
                request.entries(),
                MissingSpans.of(List.of(), TimeResolution.EXACT));
    double now = intensity.time();
    double before = intensity.intensity(1);

    for (List<Interval> gaps :
        List.of(List.<Interval>of(), List.of(new Interval(now + 0.01, now + 0.09)))) {
      IntensityReading reading = intensity.read(now + 0.1, gaps, Mark.NO_CATEGORY);
      PosteriorIntensity advanced = intensity.copy();
      advanced.advance(now + 0.1, gaps);
      for (int draw = 0; draw < intensity.size(); draw++) {
        assertThat(reading.intensities()[draw])
            .isCloseTo(advanced.intensity(draw), withinPercentage(1e-4));
        assertThat(reading.backgrounds()[draw])
            .isCloseTo(advanced.background(draw), withinPercentage(1e-4));
      }
      double byCategory = 0;
      for (int category = 0;
          category < Math.max(1, intensity.processes().categories().size());
          category++) {
        byCategory += intensity.read(now + 0.1, gaps, category).intensities()[1];
      }
      assertThat(byCategory).isCloseTo(advanced.intensity(1), withinPercentage(1e-4));
    }
    assertThat(intensity.time()).isEqualTo(now);
    assertThat(intensity.intensity(1)).isEqualTo(before);
  }
}
