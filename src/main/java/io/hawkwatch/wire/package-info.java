/**
 * The JSON form of records and the binary form of saved state. Nothing else in the project knows
 * how they are written.
 */
@NullMarked
package io.hawkwatch.wire;

import org.jspecify.annotations.NullMarked;
