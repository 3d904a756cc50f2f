package io.hawkwatch.inference;

import io.hawkwatch.event.Interval;
import io.hawkwatch.model.MagnitudeScale;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a model takes from its data before it is fitted. With a row of parameter values
 * it is enough to rebuild the process.
 *
 * @param model a preset's name, never {@code auto}
 * @param spacing the mean time between events, in days: the unit of every default prior
 * @param reach the longest delay that the kernel must get right
 * @param magnitudes null for a model without them
 * @param zone the zone of a seasonal background; null for a constant one
 */
public record Frame(
    String model,
    Interval span,
    double spacing,
    double reach,
    @Nullable MagnitudeScale magnitudes,
    @Nullable ZoneId zone) {}
