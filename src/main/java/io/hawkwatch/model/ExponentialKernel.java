package io.hawkwatch.model;

/** Delays with density {@code decay * exp(-decay * t)}, with t in days. */
public final class ExponentialKernel implements DelayKernel {
  private static final double[] ONE_RATE = {0};

  /** Past this many mean delays the kernel has no mass left that a double can hold. */
  private static final double SPENT = 37;

  private final double decay;
  private final ExponentialMixture mixture;

  public ExponentialKernel(double decay) {
    this.decay = decay;
    mixture = new ExponentialMixture(ONE_RATE, decay, new double[] {decay});
  }

  @Override
  public double density(double delay) {
    return decay * Math.exp(-decay * delay);
  }

  @Override
  public ExponentialMixture mixture() {
    return mixture;
  }

  @Override
  public double envelope(double span) {
    return decay * span > SPENT ? 1 : -Math.expm1(-decay * span);
  }

  @Override
  public double delay(double span, double u, double v) {
    return -Math.log(1 - u * envelope(span)) / decay;
  }
}
