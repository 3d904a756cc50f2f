package io.hawkwatch.monitor;

import io.hawkwatch.inference.Estimate;
import java.time.Instant;

/**
 * The rate of events at {@code time}, per day.
 *
 * @param background the posterior mean of the part of the rate that no event caused
 * @param posterior the id of the posterior used
 */
public record IntensityRecord(
    String stream,
    Instant time,
    Estimate intensity,
    double background,
    String posterior,
    boolean provisional)
    implements Output {}
