/**
 * What a stream is made of: events, gaps, regions and the units of time. Every other package builds
 * on these values.
 */
@NullMarked
package io.hawkwatch.event;

import org.jspecify.annotations.NullMarked;
