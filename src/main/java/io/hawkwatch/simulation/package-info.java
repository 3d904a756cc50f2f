/**
 * Draws events from a process: exactly and one by one, or as counts per step where there are too
 * many. The generator is always passed in.
 */
@NullMarked
package io.hawkwatch.simulation;

import org.jspecify.annotations.NullMarked;
