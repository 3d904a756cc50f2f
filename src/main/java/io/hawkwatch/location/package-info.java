/**
 * Where events happen, given when: a background map and each earlier event's spread. It fits that
 * model, scores and attributes places under it, and draws forecast maps.
 */
@NullMarked
package io.hawkwatch.location;

import org.jspecify.annotations.NullMarked;
