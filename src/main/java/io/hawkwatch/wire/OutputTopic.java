package io.hawkwatch.wire;

import io.hawkwatch.monitor.AttributionRecord;
import io.hawkwatch.monitor.AttributionWithdrawal;
import io.hawkwatch.monitor.ForecastRecord;
import io.hawkwatch.monitor.GapRecord;
import io.hawkwatch.monitor.IntensityRecord;
import io.hawkwatch.monitor.Output;
import io.hawkwatch.monitor.PosteriorRecord;
import java.util.Locale;

/** The output topics, each named by a prefix and its own lower-case name. */
public enum OutputTopic {
  INTENSITY,
  FORECASTS,
  ATTRIBUTIONS,
  POSTERIORS,
  GAPS,
  ALERTS,
  REJECTED;

  public static OutputTopic of(Output output) {
    if (output instanceof AttributionRecord || output instanceof AttributionWithdrawal) {
      return ATTRIBUTIONS;
    } else if (output instanceof IntensityRecord) {
      return INTENSITY;
    } else if (output instanceof ForecastRecord) {
      return FORECASTS;
    } else if (output instanceof PosteriorRecord) {
      return POSTERIORS;
    }
    return output instanceof GapRecord ? GAPS : ALERTS;
  }

  public String shortName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
