/**
 * What a posterior says about events: counts to come, and the likely parents of those seen. Written
 * once against the model's parts, so it serves every model.
 */
@NullMarked
package io.hawkwatch.forecast;

import org.jspecify.annotations.NullMarked;
