package io.hawkwatch.model;

import org.hipparchus.special.Gamma;

/**
 * Delays that fall off as a tapered power law: {@code g(t) = exp(-t/tau) (t + c)^-p}, with t in
 * days. The taper keeps the integral finite for {@code p <= 1}, which real catalogues often need.
 *
 * <p>Its mixture is the trapezoid rule, in x, on {@code (t+c)^-p = 1/Gamma(p) * integral of exp(p x
 * - e^x (t+c))}. The nodes slower than the grid's are shared between its first two rates so as to
 * keep their total weight and mean rate.
 */
public final class OmoriKernel implements DelayKernel {
  /** Nodes whose rate is above this over c carry too little to matter, and are dropped. */
  private static final double FASTEST = 33;

  private final double c;
  private final double p;
  private final double tau;
  private final ExponentialMixture mixture;
  private final double headMass;
  private final double tailMass;

  public OmoriKernel(double c, double p, double tau, RateGrid grid) {
    this.c = c;
    this.p = p;
    this.tau = tau;
    double logScale = Math.log(grid.step) - Gamma.logGamma(p);
    double[] weights = new double[grid.rates.length];
    for (int node = 1; node < weights.length; node++) {
      double exponent = logScale + p * grid.logRates[node];
      weights[node] =
          grid.rates[node] * c > FASTEST ? 0 : Math.exp(exponent - grid.rates[node] * c);
    }
    double slowWeight = 1 / Math.expm1(p * grid.step);
    double slowMoment = 1 / Math.expm1((p + 1) * grid.step);
    weights[0] = Math.exp(logScale + p * grid.logRates[1]) * (slowWeight - slowMoment);
    weights[1] *= 1 + slowMoment;
    mixture = new ExponentialMixture(grid.rates, 1 / tau, weights);
    headMass = powerIntegral(tau);
    tailMass = tau * density(tau);
  }

  @Override
  public double density(double delay) {
    return Math.exp(-delay / tau - p * Math.log(delay + c));
  }

  @Override
  public ExponentialMixture mixture() {
    return mixture;
  }

  /** The envelope is the bare power law up to {@code tau}, and the bare taper after it. */
  @Override
  public double envelope(double span) {
    return span <= tau ? powerIntegral(span) : headMass - tailMass * Math.expm1(1 - span / tau);
  }

  @Override
  public double delay(double span, double u, double v) {
    double mass = u * envelope(span);
    if (mass > headMass) {
      double delay = tau * (1 - Math.log1p(-(mass - headMass) / tailMass));
      return v < Math.pow((tau + c) / (delay + c), p) ? delay : Double.NaN;
    }
    double scaled = mass * Math.pow(c, p - 1);
    double delay = c * Math.expm1(p == 1 ? scaled : Math.log1p((1 - p) * scaled) / (1 - p));
    return v < Math.exp(-delay / tau) ? delay : Double.NaN;
  }

  private double powerIntegral(double span) {
    double log = Math.log1p(span / c);
    return p == 1 ? log : Math.pow(c, 1 - p) * Math.expm1((1 - p) * log) / (1 - p);
  }
}
