/**
 * Hawkes processes whose events carry a duration, a category or a place, or whose delays are not a
 * sum of exponentials. It holds their parts, their intensity caches and their simulators.
 */
@NullMarked
package io.hawkwatch.marked;

import org.jspecify.annotations.NullMarked;
