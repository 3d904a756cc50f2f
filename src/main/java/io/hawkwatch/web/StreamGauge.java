package io.hawkwatch.web;

import java.util.Locale;

/** The gauges that are built at scrape time, each named {@code hawkwatch_} and its own name. */
enum StreamGauge {
  STREAMS_OWNED("Streams that this instance owns."),
  STREAMS_OMITTED("Owned streams left out of the metrics by the cap on stream labels."),
  STREAM_EVENTS("Distinct events that the stream has had, less those deleted."),
  STREAM_CLOCK_TIMESTAMP_SECONDS("The stream's clock, in seconds since 1970."),
  LAST_EVENT_AGE_SECONDS("Stream time since the newest event."),
  PROVISIONAL("1 until the stream has enough data for its results to be trusted."),
  INTENSITY_PER_SECOND("The rate at which events are expected now."),
  BACKGROUND_PER_SECOND("The part of the intensity that no earlier event caused."),
  USUAL_RATE_PER_SECOND("The rate that is normal for the stream at this time."),
  FORECAST_EVENTS("Events expected over the horizon."),
  FORECAST_EXCEEDANCE_PROBABILITY(
      "The chance of an event of at least this magnitude within the horizon."),
  FORECAST_SCORED_WINDOWS("Past forecasts behind the coverage and the interval score."),
  FORECAST_COVERAGE_RATIO("The share of recent forecasts whose interval held the count."),
  FORECAST_INTERVAL_SCORE(
      "The mean width of recent intervals plus a penalty for misses, in events."),
  BRANCHING_RATIO("Events that one event causes directly, on average."),
  CATEGORY_INTENSITY_PER_SECOND("The rate at which events of one category are expected now."),
  CATEGORY_STATIONARY_PER_SECOND("The long-run rate of one category."),
  CATEGORY_FORECAST_EVENTS("Events of one category expected over the horizon."),
  CATEGORY_BRANCHING_RATIO(
      "Events of the child's category that one of the parent's causes directly, on average."),
  GAP_OPEN("1 while events are thought to be missing."),
  GAP_IMPUTED_EVENTS("Events estimated to be missing in the open gap; 0 without one."),
  ALERT_LEVEL("0 when no alert of this kind is firing, 1 when it fires, and more as it escalates."),
  POSTERIOR_AGE_SECONDS("Wall time since the posterior in use was adopted or restored."),
  POSTERIOR_EVENTS("Events that the posterior in use was fitted to."),
  POSTERIOR_RHAT("The largest R-hat among the parameters; near 1 when the sampler converged."),
  POSTERIOR_MISFIT_RATIO(
      "The residuals' distance from uniform over its 95% limit; above 1 the model fits poorly."),
  REFIT_FAILING("1 when the latest fit was not adopted, so that an older posterior stays in use.");

  final String help;

  StreamGauge(String help) {
    this.help = help;
  }

  String metricName() {
    return "hawkwatch_" + name().toLowerCase(Locale.ROOT);
  }
}
