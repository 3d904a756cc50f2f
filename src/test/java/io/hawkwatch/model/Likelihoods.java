package io.hawkwatch.model;

import io.hawkwatch.event.Window;

/** Lets the speed benchmark choose the likelihood's loops, which the product chooses by itself. */
public final class Likelihoods {
  private Likelihoods() {}

  public static Likelihood scalar(Window window) {
    return new Likelihood(window, Loops.SCALAR);
  }

  /** False where the Vector API is absent or would not pay. */
  public static boolean vectorised() {
    return !(Loops.BEST instanceof ScalarLoops);
  }
}
