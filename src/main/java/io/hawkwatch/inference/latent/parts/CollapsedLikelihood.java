package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.ExplainedTime;
import io.hawkwatch.inference.latent.state.LogSums;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.background.Background;
import java.util.List;

/**
 * The intensity at each event of one category, kept up to date as parts of the excitation change.
 * It lets a chain move rate between such a part and the background with the parents summed out.
 * Slow excitation looks like background, so given the parents that shift takes hundreds of sweeps.
 */
final class CollapsedLikelihood {
  private final int mu;
  private final ParameterMoves moves;

  /** The background at each event, and its integral, for {@code mu} = 1. */
  private double[] shape;

  private double exposure;

  /** The times of the category's events to explain. */
  final double[] times;

  private final ExplainedTime domain;

  private final double[] intensities;
  private final double[] changes;

  /**
   * What a part of the excitation adds.
   *
   * @param rates at each of the category's events to explain
   * @param children expected in the explained time
   */
  record Effect(double[] rates, double children) {
    static Effect none(int events) {
      return new Effect(new double[events], 0);
    }

    Effect less(Effect other) {
      double[] difference = new double[rates.length];
      for (int i = 0; i < rates.length; i++) {
        difference[i] = rates[i] - other.rates[i];
      }
      return new Effect(difference, children - other.children);
    }

    /** A weighted sum. */
    static Effect mix(List<Effect> effects, double[] weights) {
      double[] rates = new double[effects.get(0).rates.length];
      double children = 0;
      for (int part = 0; part < weights.length; part++) {
        double[] own = effects.get(part).rates;
        for (int i = 0; i < rates.length; i++) {
          rates[i] += weights[part] * own[i];
        }
        children += weights[part] * effects.get(part).children;
      }
      return new Effect(rates, children);
    }
  }

  /** Starts with the background alone. A category's number is also the index of its {@code mu}. */
  CollapsedLikelihood(
      BranchingStructure structure, int category, BackgroundPart part, ParameterMoves moves) {
    Background background = part.background(moves.values);
    domain = structure.domain;
    this.moves = moves;
    mu = category;
    times = structure.times(category);
    intensities = new double[times.length];
    background.rates(times, intensities);
    shape = new double[times.length];
    for (int i = 0; i < shape.length; i++) {
      shape[i] = intensities[i] / moves.values[mu];
    }
    exposure = structure.domain.integral(background) / moves.values[mu];
    changes = new double[intensities.length];
  }

  /**
   * A change of the background's shape and of the excitation, with the {@code mu} at which as many
   * events are expected.
   */
  record Reshaping(double[] shape, double exposure, double mu, double[] relativeChanges) {}

  /** Takes the other shape, given for {@code mu} = 1, and what the excitation gains. */
  Reshaping reshaping(Background unit, Effect gained) {
    double[] other = new double[times.length];
    unit.rates(times, other);
    double exposed = domain.integral(unit);
    double before = moves.values[mu];
    double after = (before * exposure - gained.children) / exposed;
    double[] rates = gained.rates;
    double[] relative = new double[times.length];
    for (int i = 0; i < relative.length; i++) {
      relative[i] = (after * other[i] - before * shape[i] + rates[i]) / intensities[i];
    }
    return new Reshaping(other, exposed, after, relative);
  }

  /**
   * Decides on it, given the logarithms of the rest of the prior ratio and of the proposal ratio.
   */
  boolean tryReshaping(Reshaping moved, double prior, double proposal) {
    double total = prior + moves.layout.logPrior(mu, moved.mu) - moves.logPrior(mu);
    if (!(total > Double.NEGATIVE_INFINITY)
        || !acceptOrReject(
            moved.relativeChanges, total, proposal + Math.log(exposure / moved.exposure))) {
      return false;
    }
    moves.values[mu] = moved.mu;
    shape = moved.shape;
    exposure = moved.exposure;
    return true;
  }

  /**
   * Draws which events a part of the excitation caused, given its rates, and which of the others
   * are immigrants. It then draws {@code mu} given those.
   */
  boolean[] drawCauses(double[] rates) {
    boolean[] caused = new boolean[rates.length];
    double before = moves.values[mu];
    int immigrants = 0;
    for (int i = 0; i < rates.length; i++) {
      double wanted = moves.random.nextDouble() * intensities[i];
      caused[i] = wanted < rates[i];
      immigrants += wanted > intensities[i] - before * shape[i] ? 1 : 0;
    }
    moves.gamma(mu, immigrants, exposure);
    add(new Effect(shape, exposure), moves.values[mu] - before);
    return caused;
  }

  void add(Effect effect, double amount) {
    for (int i = 0; i < intensities.length; i++) {
      intensities[i] += amount * effect.rates[i];
    }
  }

  /**
   * Proposes to add an amount of an effect, and to lower {@code mu} so that as many events are
   * expected. It takes the logarithms of the rest of the prior ratio and of the proposal ratio.
   */
  boolean tryShift(Effect effect, double amount, double prior, double proposal) {
    double step = -amount * effect.children / exposure;
    double total = prior + moves.layout.logPrior(mu, moves.values[mu] + step) - moves.logPrior(mu);
    if (!(total > Double.NEGATIVE_INFINITY)) {
      return false;
    }
    for (int i = 0; i < changes.length; i++) {
      changes[i] = (amount * effect.rates[i] + step * shape[i]) / intensities[i];
    }
    boolean accepted = acceptOrReject(changes, total, proposal);
    moves.values[mu] += accepted ? step : 0;
    return accepted;
  }

  /** Decides on the relative changes of the intensities, and applies them. */
  private boolean acceptOrReject(double[] changes, double prior, double proposal) {
    boolean accepted = moves.accept(prior + LogSums.sum(changes, 1, 1), proposal);
    for (int i = 0; accepted && i < changes.length; i++) {
      intensities[i] *= 1 + changes[i];
    }
    return accepted;
  }
}
