package io.hawkwatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.DeclaredGap;
import io.hawkwatch.event.Input;
import io.hawkwatch.inference.ModelSettings;
import java.time.Instant;
import java.util.List;

/** Shorthand for batch fits in tests. */
final class Fits {
  private Fits() {}

  static Batch batch(List<? extends Input> inputs, MonitorSettings settings) {
    return new Batch("s", List.copyOf(inputs), settings, () -> 0, share -> {});
  }

  /** Fits from day 0 to {@code end}. */
  static PosteriorRecord fit(List<? extends Input> inputs, double end, ModelSettings model) {
    return batch(inputs, MonitorSettings.DEFAULTS.withModel(model))
        .fit(Instant.EPOCH, Days.toInstant(end))
        .posterior();
  }

  static PosteriorRecord fit(List<? extends Input> inputs, double end) {
    return fit(inputs, end, ModelSettings.DEFAULTS);
  }

  static DeclaredGap gap(double from, double to) {
    return new DeclaredGap(Days.toInstant(from), Days.toInstant(to));
  }

  static void assertCovers(PosteriorRecord posterior, String name, double value) {
    PosteriorRecord.Parameter parameter = posterior.parameters().get(name);
    assertThat(value).as(name).isBetween(parameter.lower(), parameter.upper());
  }
}
