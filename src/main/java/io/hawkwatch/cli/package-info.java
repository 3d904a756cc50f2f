/**
 * The commands of {@code bin/hawkwatch}. They read the settings, wire the other packages together,
 * and turn failures into one message and an exit code.
 */
@NullMarked
package io.hawkwatch.cli;

import org.jspecify.annotations.NullMarked;
