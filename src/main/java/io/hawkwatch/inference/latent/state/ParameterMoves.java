package io.hawkwatch.inference.latent.state;

import io.hawkwatch.inference.prior.ParameterTransform;
import io.hawkwatch.inference.prior.Prior;
import io.hawkwatch.model.RandomDraws;
import io.hawkwatch.model.marks.GammaDraws;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One chain's parameter values, with the moves that change one of them and leave its conditional
 * distribution invariant. Densities are read from the values as they stand.
 */
public final class ParameterMoves {
  /** The Metropolis-Hastings rule. */
  public static final Rule HASTINGS = Double::sum;

  private static final int MOST_SHRINKS = 60;

  public final double[] values;
  public final UniformRandomProvider random;
  public final ParameterLayout layout;

  /** While this holds, step sizes adapt and draws must not be kept. */
  public boolean tuning = true;

  private final Rule rule;
  private final double[] widths;

  /**
   * The widths of the steps that a scale follows. A bound on that scale can make them far narrower.
   */
  private final double[] ridgeWidths;

  /** Combines the logarithms of a move's target ratio and proposal ratio. */
  public interface Rule {
    double logAcceptance(double target, double proposal);
  }

  public ParameterMoves(
      ParameterLayout layout, double[] values, Rule rule, UniformRandomProvider random) {
    this.layout = layout;
    this.values = values;
    this.rule = rule;
    this.random = random;
    widths = new double[values.length];
    Arrays.fill(widths, 0.2);
    ridgeWidths = widths.clone();
  }

  public boolean fixed(int index) {
    return layout.get(index).fixed();
  }

  public double logPrior(int index) {
    return layout.logPrior(index, values[index]);
  }

  public double gaussian() {
    return ZigguratSampler.NormalizedGaussian.of(random).sample();
  }

  /** A normal step whose size is anywhere from the widest down to a share of that. */
  public double step(double widest, double share) {
    return widest * Math.pow(share, random.nextDouble()) * gaussian();
  }

  /**
   * Decides a move, given the logarithms of the target's ratio and of the backward proposal density
   * over the forward.
   */
  public boolean accept(double target, double proposal) {
    double log = rule.logAcceptance(target, proposal);
    return log >= 0 || random.nextDouble() < Math.exp(log);
  }

  /**
   * A slice step (Neal 2003) along the parameter's axis. The last evaluation of the likelihood is
   * at the new value.
   */
  public void slice(int index, DoubleSupplier logLikelihood) {
    slice(index, widths, logLikelihood);
  }

  private void slice(int index, double[] tuned, DoubleSupplier logLikelihood) {
    if (!fixed(index)) {
      int shrinks = slice(index, tuned[index], logLikelihood);
      if (tuning) {
        tuned[index] =
            Math.min(2, tuned[index] * (shrinks == 0 ? 1.25 : shrinks == 1 ? 0.95 : 0.7));
      }
    }
  }

  /** The same within a given width; returns how often the interval shrank. */
  public int slice(int index, double width, DoubleSupplier logLikelihood) {
    ParameterTransform axis = layout.get(index).transform();
    double before = values[index];
    double origin = axis.exactCoordinate(before);
    double level =
        logLikelihood.getAsDouble()
            + logPrior(index)
            + axis.logJacobian(origin)
            + Math.log(RandomDraws.open(random));
    double low = origin - width * random.nextDouble();
    double high = low + width;
    for (int shrinks = 0; ; shrinks++) {
      double tried = low + (high - low) * random.nextDouble();
      values[index] = shrinks < MOST_SHRINKS ? axis.value(tried) : before;
      double prior = logPrior(index);
      double current =
          prior > Double.NEGATIVE_INFINITY
              ? logLikelihood.getAsDouble() + prior + axis.logJacobian(tried)
              : prior;
      if (current > level || shrinks == MOST_SHRINKS) {
        return shrinks;
      }
      if (tried < origin) {
        low = tried;
      } else {
        high = tried;
      }
    }
  }

  /**
   * A slice step for a likelihood {@code scale^count * exp(-scale * exposure + rest)}. Most steps
   * move the scale too, so that the expected count stays, since the posterior is a ridge along that
   * curve. Few do once a bound on the scale has made them narrow.
   *
   * @param rest is evaluated after the exposure
   */
  public void sliceWithScale(
      int index, int scale, double count, DoubleSupplier exposure, DoubleSupplier rest) {
    if (fixed(index)) {
      return;
    }
    double expected = values[scale] * exposure.getAsDouble();
    boolean blocked = ridgeWidths[index] < widths[index] / 4;
    boolean along = !fixed(scale) && expected > 0 && random.nextInt(4) > (blocked ? 2 : 0);
    slice(
        index,
        along ? ridgeWidths : widths,
        () -> {
          double exposed = exposure.getAsDouble();
          double followed = 0;
          if (along) {
            values[scale] = expected / exposed;
            followed = logPrior(scale) - Math.log(exposed);
          }
          return followed > Double.NEGATIVE_INFINITY
              ? followed + poisson(scale, count, exposed) + rest.getAsDouble()
              : Double.NEGATIVE_INFINITY;
        });
  }

  /** Updates a parameter whose likelihood is {@code value^count * exp(-value * exposure)}. */
  public void gamma(int index, double count, double exposure) {
    gamma(index, count, exposure, () -> 0);
  }

  /**
   * The same with a further factor. The conjugate draw is a proposal, which only that factor, the
   * range or a prior that is not gamma can reject. A slice step follows in those cases.
   */
  public void gamma(int index, double count, double exposure, DoubleSupplier rest) {
    if (fixed(index)) {
      return;
    }
    Prior.Gamma prior =
        layout.get(index).prior() instanceof Prior.Gamma given ? given : new Prior.Gamma(1, 0);
    double before = values[index];
    double current = logPrior(index) + rest.getAsDouble();
    boolean accepted = false;
    if (exposure + prior.rate() > 0) {
      values[index] = GammaDraws.draw(prior.shape() + count, random) / (prior.rate() + exposure);
      accepted =
          logPrior(index) > Double.NEGATIVE_INFINITY
              && accept(
                  logPrior(index) + rest.getAsDouble() - current,
                  prior.logDensity(before) - prior.logDensity(values[index]));
      values[index] = accepted ? values[index] : before;
    }
    if (prior.rate() == 0 || layout.get(index).transform().high() < Double.POSITIVE_INFINITY) {
      slice(index, () -> poisson(index, count, exposure) + rest.getAsDouble());
    }
  }

  /**
   * A Metropolis step with a normal proposal along the parameter's axis.
   *
   * @param current the log-likelihood now
   * @return the log-likelihood afterwards
   */
  public double randomWalk(int index, double current, DoubleSupplier logLikelihood) {
    if (fixed(index)) {
      return current;
    }
    ParameterTransform axis = layout.get(index).transform();
    double before = values[index];
    double origin = axis.exactCoordinate(before);
    double prior = logPrior(index);
    double tried = origin + widths[index] * gaussian();
    values[index] = axis.value(tried);
    double proposed =
        logPrior(index) > Double.NEGATIVE_INFINITY ? logLikelihood.getAsDouble() : Double.NaN;
    boolean accepted =
        accept(
            proposed + logPrior(index) - current - prior,
            axis.logJacobian(tried) - axis.logJacobian(origin));
    values[index] = accepted ? values[index] : before;
    if (tuning) {
      widths[index] *= accepted ? 1.15 : 0.9;
    }
    return accepted ? proposed : current;
  }

  private double poisson(int index, double count, double exposure) {
    return (count > 0 ? count * Math.log(values[index]) : 0) - values[index] * exposure;
  }
}
