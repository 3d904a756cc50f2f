package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.latent.state.LogSums;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Independent gamma variables, in coordinates whose distribution hardly depends on their shape.
 * Holding those coordinates, a chain can change the shape of thousands of variables in one step.
 *
 * <p>A gamma(a) variable is {@code G U^(1/a) V^(1/(a + 1))}, with U and V uniform and G gamma(a +
 * 2). The cube root of G, standardised, is nearly normal (Wilson and Hilferty 1931). The
 * coordinates are that, U and V.
 */
final class GammaTransport {
  /** It keeps a variable of a tiny shape above zero. */
  private static final double LEAST_LOG = -460;

  private final double[] logU;
  private final double[] logV;
  private final double[] normals;

  /** Draws the coordinates, given the variables. */
  GammaTransport(double[] values, double mean, double shape, UniformRandomProvider random) {
    logU = new double[values.length];
    logV = new double[values.length];
    normals = new double[values.length];
    ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);
    double centre = centre(shape);
    for (int i = 0; i < values.length; i++) {
      double gamma = values[i] * shape / mean;
      double once = gamma + exponential.sample();
      double twice = once + exponential.sample();
      logU[i] = shape * Math.log(gamma / once);
      logV[i] = (shape + 1) * Math.log(once / twice);
      normals[i] = (Math.exp(Math.log(twice / centre) / 3) - 1) * 3 * Math.sqrt(centre);
    }
  }

  /**
   * The coordinates' log density under a shape, up to a constant; minus infinity if no variables
   * have them.
   */
  double logDensity(double shape) {
    double centre = centre(shape);
    double scale = 1 / (3 * Math.sqrt(centre));
    double cubes = 0;
    for (double normal : normals) {
      double root = 1 + scale * normal;
      if (root <= 0) {
        return Double.NEGATIVE_INFINITY;
      }
      cubes += root * root * root;
    }
    return normals.length * ((shape + 1.5) * Math.log(centre) - LogGamma.value(shape + 2))
        + centre * (3 * LogSums.sum(normals, 1, scale) - cubes);
  }

  /** The variables under a shape, with this mean. */
  double[] values(double mean, double shape) {
    double centre = centre(shape);
    double scale = 1 / (3 * Math.sqrt(centre));
    double[] values = new double[normals.length];
    for (int i = 0; i < values.length; i++) {
      double root = 1 + scale * normals[i];
      double shrunk = Math.exp(Math.max(LEAST_LOG, logU[i] / shape + logV[i] / (shape + 1)));
      values[i] = mean / shape * centre * root * root * root * shrunk;
    }
    return values;
  }

  private static double centre(double shape) {
    return shape + 5.0 / 3;
  }
}
