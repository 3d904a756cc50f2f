package io.hawkwatch.model;

/**
 * How strongly an event excites: {@code scale * exp(alpha * excess)}, for its magnitude's excess
 * over the threshold.
 */
public record Productivity(double scale, double alpha) {
  public double of(double excess) {
    return alpha == 0 ? scale : scale * Math.exp(alpha * excess);
  }
}
