package io.hawkwatch.monitor;

import io.hawkwatch.event.Days;
import io.hawkwatch.forecast.Ensemble;
import io.hawkwatch.forecast.Forecaster;
import io.hawkwatch.forecast.HorizonForecast;
import io.hawkwatch.inference.ModelSettings;
import io.hawkwatch.simulation.Draws;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Forecasts from a copy of the intensity cache.
 *
 * @param known the stream is observed up to this time; an open gap makes it earlier than {@code at}
 * @param start where the horizons begin, at or after {@code at}
 */
record ForecastJob(
    String stream,
    ModelSettings settings,
    Belief belief,
    Ensemble ensemble,
    Missing missing,
    double known,
    double at,
    double start,
    int futures)
    implements Job {
  static final int LIVE_FUTURES = 512;

  record Forecasted(ForecastRecord record) implements Job.Result {}

  @Override
  public boolean refit() {
    return false;
  }

  @Override
  public Forecasted run(LongSupplier nanoTime) {
    Ensemble now = ensemble.copy();
    now.advance(known, missing.spans());
    UniformRandomProvider random = Draws.generator(settings.seed(), Double.doubleToLongBits(at));
    List<HorizonForecast> horizons =
        new Forecaster(now, futures, settings.level(), random)
            .horizons(Math.max(start, now.time()), belief.horizons());
    return new Forecasted(
        new ForecastRecord(
            stream,
            Days.toInstant(at),
            Days.toInstant(start),
            horizons,
            belief.record().id(),
            belief.record().provisional()));
  }
}
