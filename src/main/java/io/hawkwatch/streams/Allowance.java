package io.hawkwatch.streams;

import io.hawkwatch.location.Place;
import io.hawkwatch.monitor.Sink.Routine;

/**
 * Decides how much routine work one stream gets. A history gets all that a replay would. A live
 * stream takes turns at refits and forecasts with the others, and its records that arrive together
 * share one intensity.
 */
final class Allowance {
  private final Pace pace;
  private final Turnstile.Place refit;
  private final Turnstile.Place forecast;
  private long now;
  private long adoptionNanos;
  private boolean recordsFollow;

  Allowance(Pace pace, Workers workers) {
    this.pace = pace;
    refit = workers.refits.new Place();
    forecast = workers.forecasts.new Place();
  }

  /** Sets the scene for the next call to the monitor. */
  void at(long nanos, boolean recordsFollow) {
    this.now = nanos;
    this.recordsFollow = recordsFollow;
  }

  boolean grants(Routine routine) {
    return pace.fast(now)
        || switch (routine) {
          case INTENSITY -> !recordsFollow;
          case FORECAST -> !recordsFollow && forecast.pass(now);
          case REFIT -> !recordsFollow && refit.pass(now);
        };
  }

  void jobEnded(Jobs.Done done, long nanos) {
    if (done.refit()) {
      refit.jobEnded(nanos, done.nanos() + adoptionNanos);
    } else {
      forecast.jobEnded(nanos, done.nanos());
    }
  }

  /**
   * Adopting a refit, with the attributions that it publishes again, is part of what the next
   * costs.
   */
  void adopted(long tookNanos) {
    adoptionNanos = tookNanos;
  }
}
