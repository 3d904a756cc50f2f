/**
 * Simulates, fits and forecasts from Java, with no Kafka; start at {@link io.hawkwatch.api.Model}.
 * This is the only package that later releases keep compatible.
 */
@NullMarked
package io.hawkwatch.api;

import org.jspecify.annotations.NullMarked;
