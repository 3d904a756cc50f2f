package io.hawkwatch.latent;

import io.hawkwatch.marked.Channel;
import io.hawkwatch.marked.ExponentialDelays;
import io.hawkwatch.marked.Node;

/**
 * Proposes a parent through one channel, among the events added so far, in time that grows at most
 * with the logarithm of their number. Times never go back between resets.
 */
interface Finder {
  static Finder of(Channel channel, int capacity, double span) {
    if (channel instanceof Channel.Scaled scaled) {
      return scaled.delays() instanceof ExponentialDelays exponential
          ? new SumFinder(exponential.decay(), capacity)
          : new StepFinder(scaled.delays(), capacity, span);
    }
    return new LifeFinder(((Channel.Lifetime) channel).fertility());
  }

  void reset();

  /** Takes one event's offspring, or each one's if the node is merged. */
  void add(Node node, double offspring);

  /** The sum of all the proposal's rates at a time. */
  double rate(double time);

  /** A parent in proportion to its part in the last {@link #rate}, which was above 0. */
  Node draw(double uniform);

  /** Whether the proposal's rates are the true ones. */
  default boolean exact() {
    return true;
  }

  /** The true rate over the proposal's, for a parent of this age. */
  default double correction(double delay) {
    return 1;
  }
}
