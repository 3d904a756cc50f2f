/**
 * The samplers that draw each event's parent, and the models that need them. A model is composed of
 * a background, a triggering part and places, each of which updates its own parameters given the
 * family tree.
 */
@NullMarked
package io.hawkwatch.latent;

import org.jspecify.annotations.NullMarked;
