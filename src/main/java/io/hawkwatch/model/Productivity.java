package io.hawkwatch.model;

import java.util.List;

/**
 * How strongly an event excites: {@code scale * exp(alpha * excess)}, for its magnitude's excess
 * over the threshold.
 *
 * @param shocks large events whose productivity is their own, in place of that law
 */
public record Productivity(double scale, double alpha, List<Shock> shocks) {

  /** An observed event, known by its time and excess magnitude. */
  public record Shock(double time, double excess, double productivity) {}

  public Productivity(double scale, double alpha) {
    this(scale, alpha, List.of());
  }

  /** For an event yet to be seen. */
  public double of(double excess) {
    return alpha == 0 ? scale : scale * Math.exp(alpha * excess);
  }

  /** For an observed event. */
  public double of(double time, double excess) {
    for (int i = 0; i < shocks.size(); i++) {
      if (shocks.get(i).time == time && shocks.get(i).excess == excess) {
        return shocks.get(i).productivity;
      }
    }
    return of(excess);
  }
}
