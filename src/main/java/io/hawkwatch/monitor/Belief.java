package io.hawkwatch.monitor;

import io.hawkwatch.inference.Posterior;
import io.hawkwatch.inference.Resolution;
import io.hawkwatch.location.LocationPosterior;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The posterior in use, with what the monitor derived from the same window.
 *
 * @param location null unless the model is spatial
 * @param floor smaller events are attributed but do not count or excite; NaN if all count
 */
public record Belief(
    Posterior posterior,
    @Nullable LocationPosterior location,
    PosteriorRecord record,
    Resolution resolution,
    double floor,
    List<Duration> horizons,
    Calibration calibration) {
  private static final int SAVED_GAPS = 4;

  Belief with(Calibration found) {
    return new Belief(posterior, location, record, resolution, floor, horizons, found);
  }

  /**
   * Keeps the imputed events of the newest gaps only, which bounds the size; older gaps are
   * simulated when needed.
   */
  Belief forSaving() {
    List<Posterior.Gap> gaps = posterior.gaps();
    List<Posterior.Gap> newest = gaps.subList(Math.max(0, gaps.size() - SAVED_GAPS), gaps.size());
    return new Belief(
        new Posterior(
            posterior.frame(), posterior.mode(), posterior.draws(), newest, posterior.start()),
        location,
        record,
        resolution,
        floor,
        horizons,
        calibration);
  }
}
