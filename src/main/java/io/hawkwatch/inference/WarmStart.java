package io.hawkwatch.inference;

/**
 * What a fit learned of its posterior's shape, from which the next fit of the stream starts.
 *
 * @param factor the lower Cholesky factor of the covariance at the mode
 */
public record WarmStart(double[][] factor) {}
