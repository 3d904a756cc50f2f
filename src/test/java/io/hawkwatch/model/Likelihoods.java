package io.hawkwatch.model;

import io.hawkwatch.event.Window;
import java.util.Optional;

/** Lets the speed benchmark choose the likelihood's loops, which the product chooses by itself. */
public final class Likelihoods {
  private Likelihoods() {}

  public static Likelihood scalar(Window window) {
    return new Likelihood(window, Loops.SCALAR);
  }

  /** Empty where the Vector API is absent or would not pay. */
  public static Optional<Likelihood> vector(Window window) {
    return Loops.BEST instanceof ScalarLoops
        ? Optional.empty()
        : Optional.of(new Likelihood(window, Loops.BEST));
  }
}
