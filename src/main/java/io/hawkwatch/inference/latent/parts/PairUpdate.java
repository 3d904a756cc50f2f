package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.latent.state.AdaptiveRejection;
import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.ExposureBins;
import io.hawkwatch.inference.latent.state.ObservedNode;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.inference.prior.ParameterTransform;
import io.hawkwatch.model.marks.Delays;
import io.hawkwatch.model.marks.EventNode;
import io.hawkwatch.model.marks.ExponentialDelays;
import io.hawkwatch.model.marks.GammaDraws;
import io.hawkwatch.model.marks.MutualExcitation;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * One sweep's update of how one category excites another. Jumps are gamma(shape, rate), with {@code
 * rate = shape / (branching * decay)}.
 *
 * <ol>
 *   <li>Move the branching ratio, decay and shape with the latent jumps integrated out, which
 *       leaves negative binomial numbers of children. Given those jumps the parameters would hardly
 *       move.
 *   <li>Draw the latent jumps and the edge effect from their gamma conditionals.
 *   <li>Make the Gibbs steps of Lim et al.: the decay and the shape by adaptive rejection sampling,
 *       and the rate from its gamma conditional. Each is then accepted on the ratio of the priors,
 *       which need not be log-concave.
 * </ol>
 */
final class PairUpdate {
  /** A jump of 0 has no gamma density, so it counts as this many mean rates. */
  private static final double LEAST_JUMP = 1e-6;

  private final Indices at;
  private final int source;
  private final int target;
  private final BranchingStructure structure;
  private final List<EventNode> members;
  private final int[] children;
  private final double delays;
  private final double[][] matrix;
  private final ParameterMoves moves;
  private final double[] values;
  private final ExposureBins bins;

  /**
   * By bin: the events whose jump is latent, their children, and the sum of the jumps that are
   * given.
   */
  private final double[] latent;

  private final double[] latentChildren;
  private final double[] jumps;

  /** How many events with a latent jump have more than 0, 1, ... children. */
  private double[] exceeding = new double[8];

  private double jumpCount;
  private double jumpSum;
  private double jumpLogs;
  private double exposedAt = Double.NaN;
  private final double[] exposures;

  /** By bin, the events of merged history that share one jump; otherwise 1. */
  private final double[] copies;

  /** The indices of a pair's parameters; the edge effect's is -1 if there is none. */
  record Indices(int branching, int decay, int shape, int edge) {}

  /**
   * Takes the source's events, every event's children in the target, the sum of the pair's delays,
   * and all pairs' branching ratios.
   */
  PairUpdate(
      Indices at,
      int source,
      int target,
      BranchingStructure structure,
      List<EventNode> members,
      int[] children,
      double delays,
      double[][] matrix,
      ParameterMoves moves) {
    this.at = at;
    this.source = source;
    this.target = target;
    this.structure = structure;
    this.members = members;
    this.children = children;
    this.delays = delays;
    this.matrix = matrix;
    this.moves = moves;
    values = moves.values;
    bins = structure.bins();
    latent = new double[bins.times.length];
    latentChildren = new double[latent.length];
    jumps = new double[latent.length];
    exposures = new double[latent.length];
    copies = new double[latent.length];
  }

  void update() {
    updateWithoutJumps(() -> true);
    for (EventNode event : members) {
      if (!given(event, target)) {
        addJump(bins.of[event.index], event.mark.jump(target));
      }
    }
    if (jumpCount > 1
        && !moves.fixed(at.branching)
        && !moves.fixed(at.decay)
        && !moves.fixed(at.shape)) {
      gibbs();
    }
  }

  /**
   * The first two steps, which do not depend on the latent jumps as they stand, within the values
   * that are allowed.
   */
  void updateWithoutJumps(BooleanSupplier allowed) {
    for (EventNode event : members) {
      count(event);
    }
    moves.slice(
        at.branching,
        () -> allowed.getAsBoolean() && stable() ? marginal() : Double.NEGATIVE_INFINITY);
    moves.slice(at.decay, () -> allowed.getAsBoolean() ? marginal() : Double.NEGATIVE_INFINITY);
    moves.slice(at.shape, this::marginal);
    drawJumps();
  }

  private void count(EventNode event) {
    int bin = bins.of[event.index];
    copies[bin] = event.count;
    if (given(event, target)) {
      addJump(bin, event.mark.jump(target));
      return;
    }
    int offspring = children[event.index];
    latent[bin]++;
    latentChildren[bin] += offspring;
    exceeding = offspring > exceeding.length ? Arrays.copyOf(exceeding, 2 * offspring) : exceeding;
    for (int child = 0; child < offspring; child++) {
      exceeding[child]++;
    }
  }

  /** Whether an event's jump in a category was observed. */
  static boolean given(EventNode event, int target) {
    return event instanceof ObservedNode observed && !Double.isNaN(observed.given.jump(target));
  }

  private void addJump(int bin, double jump) {
    double positive = jump > 0 ? jump : LEAST_JUMP / structure.data.problem().context().spacing();
    jumps[bin] += jump;
    jumpCount++;
    jumpSum += positive;
    jumpLogs += Math.log(positive);
  }

  private double marginal() {
    double shape = values[at.shape];
    double rate = rate();
    double total =
        decayLogLikelihood(values[at.decay]) + (jumpCount > 0 ? jumpDensities(shape, rate) : 0);
    for (int child = 0; child < exceeding.length && exceeding[child] > 0; child++) {
      total += exceeding[child] * Math.log(shape + child);
    }
    double logRate = Math.log(rate);
    for (int bin = 0; bin < latent.length; bin++) {
      if (latent[bin] > 0) {
        total -=
            latentChildren[bin] * logRate
                + (shape * latent[bin] + latentChildren[bin]) * Math.log(1 + exposures[bin] / rate);
      }
    }
    return total;
  }

  /**
   * The terms in the decay, for the jumps that are known. It leaves in {@link #exposures} the
   * children that a unit jump in each bin has in the explained time.
   */
  private double decayLogLikelihood(double decay) {
    if (decay != exposedAt) {
      Delays law = new ExponentialDelays(decay);
      Arrays.setAll(
          exposures,
          bin -> latent[bin] + jumps[bin] > 0 ? copies[bin] * bins.share(bin, law) / decay : 0);
      exposedAt = decay;
    }
    double total = -decay * delays - (at.edge < 0 ? 0 : values[at.edge] * edgeExposure(decay));
    for (int bin = 0; bin < jumps.length; bin++) {
      total -= jumps[bin] * exposures[bin];
    }
    return total;
  }

  private double edgeExposure(double decay) {
    return structure.domain.share(
            new ExponentialDelays(decay)::survival, structure.domain.span.from())
        / decay;
  }

  private double jumpDensities(double shape, double rate) {
    return jumpCount * (shape * Math.log(rate) - LogGamma.value(shape))
        + shape * jumpLogs
        - rate * jumpSum;
  }

  private void drawJumps() {
    decayLogLikelihood(values[at.decay]);
    double rate = rate();
    DoubleSupplier childless = GammaDraws.of(values[at.shape], moves.random);
    for (EventNode event : members) {
      if (!given(event, target)) {
        int offspring = children[event.index];
        double gamma =
            offspring == 0
                ? childless.getAsDouble()
                : GammaDraws.draw(values[at.shape] + offspring, moves.random);
        event.mark.jumps()[target] = gamma / (rate + exposures[bins.of[event.index]]);
      }
    }
    if (at.edge >= 0) {
      EventNode edge = structure.edges.get(source);
      moves.gamma(at.edge, children[edge.index], edgeExposure(values[at.decay]));
      edge.mark.jumps()[target] = values[at.edge];
    }
  }

  /** Each conditional is taken under a flat prior, within the parameter's range. */
  private void gibbs() {
    double rate = rate();
    ParameterTransform decays = moves.layout.get(at.decay).transform();
    double decay =
        AdaptiveRejection.draw(
            this::decayLogLikelihood, decays.low(), decays.high(), values[at.decay], moves.random);
    tryPoint(decay, values[at.shape], rate);
    ParameterTransform shapes = moves.layout.get(at.shape).transform();
    double shape =
        AdaptiveRejection.draw(
            x -> jumpDensities(x, rate),
            shapes.low(),
            shapes.high(),
            values[at.shape],
            moves.random);
    tryPoint(values[at.decay], shape, rate);
    double newRate = GammaDraws.draw(jumpCount * values[at.shape] + 1, moves.random) / jumpSum;
    tryPoint(values[at.decay], values[at.shape], newRate);
  }

  private void tryPoint(double decay, double shape, double rate) {
    double[] before = {values[at.branching], values[at.decay], values[at.shape], rate()};
    double prior = logPrior();
    set(shape / (rate * decay), decay, shape);
    // The last term is the Jacobian from the rate to the branching ratio.
    if (!stable()
        || !moves.accept(
            logPrior() - prior, Math.log(values[at.branching] / rate * before[3] / before[0]))) {
      set(before[0], before[1], before[2]);
    }
  }

  private void set(double branching, double decay, double shape) {
    values[at.branching] = branching;
    values[at.decay] = decay;
    values[at.shape] = shape;
  }

  private double logPrior() {
    return moves.logPrior(at.branching) + moves.logPrior(at.decay) + moves.logPrior(at.shape);
  }

  private double rate() {
    return values[at.shape] / (values[at.branching] * values[at.decay]);
  }

  private boolean stable() {
    matrix[source][target] = values[at.branching];
    return MutualExcitation.radiusBelow(matrix, 1);
  }
}
