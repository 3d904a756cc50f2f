/**
 * Turns a window of events into a posterior. Holds the named models, their priors, the sampler with
 * its gap imputation, and the convergence diagnostics.
 */
@NullMarked
package io.hawkwatch.inference;

import org.jspecify.annotations.NullMarked;
