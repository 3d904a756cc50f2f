package io.hawkwatch.model;

/** How an event's excitation is spread over the days that follow it. It need not integrate to 1. */
public interface DelayKernel {
  double density(double delay);

  /** The kernel as a sum of exponentials, which is what makes it linear in time. */
  ExponentialMixture mixture();

  /** The integral of the density from 0 to {@code span}. */
  default double integral(double span) {
    return mixture().integral(span);
  }

  /** The integral over {@code span} of an envelope that is nowhere below the density. */
  double envelope(double span);

  /**
   * Draws a delay below {@code span} from the envelope and thins it to the density. A Poisson
   * number of calls, with mean {@link #envelope}, gives exactly the offspring of a unit event.
   *
   * @param u uniform on (0, 1); picks the delay
   * @param v uniform on (0, 1); decides whether it is kept
   * @return NaN if the draw is thinned away
   */
  double delay(double span, double u, double v);
}
