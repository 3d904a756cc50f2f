package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.latent.parts.CollapsedLikelihood.Effect;
import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.marks.EventNode;
import io.hawkwatch.model.marks.MutualExcitation;
import java.util.ArrayList;
import java.util.List;

/**
 * One sweep's moves of the pairs into one category, with the parents summed out and through {@link
 * CollapsedLikelihood}. Latent jumps are scaled with their mean.
 *
 * <p>Real streams excite on several time scales, of which a pair's decay can take only one, and a
 * slow one is explained about as well by any source. So besides small steps a pair may leap to any
 * time scale, and two sources may trade children or exchange their roles.
 *
 * <p>A pair that is slow and large mixes worst, since it looks like background and its jumps are
 * hardly seen. So such pairs get further rounds of moves. Those keep them slow and large, or the
 * choice of pairs would bias the chain.
 */
final class PairCollapsedMoves {

  /** A leap to any time scale, and one among those that compete with the background. */
  private static final List<Leap> LEAPS =
      List.of(new Leap(1e-3, 1e4, 1e-3), new Leap(1e-2, 10, 2e-2));

  private static final int ROUNDS = 2;
  private static final int STEPS_A_ROUND = 3;

  /** A large pair's children are at least this share of the target's events. */
  private static final double LARGE = 0.05;

  private final BranchingStructure structure;
  private final int target;
  private final ParameterMoves moves;
  private final double[] values;
  private final double spacing;
  private final CollapsedLikelihood collapsed;
  private final BackgroundPart background;
  private final CycleOffsets offsets;
  private final double[][] matrix;
  private final List<Pair> free = new ArrayList<>();

  /** A pair whose branching ratio and decay may move. */
  private final class Pair {
    final int source;
    final PairUpdate.Indices at;
    final List<EventNode> events;
    final PairEffects effects;
    double[] jumps = {};

    /** The mean at which {@link #jumps} were read. */
    double firstJump;

    Effect effect;

    Pair(int source, PairUpdate.Indices at, List<EventNode> events) {
      this.source = source;
      this.at = at;
      this.events = events;
      effects = new PairEffects(structure, events, target, collapsed.times, at.edge() >= 0);
      readJumps();
    }

    private void readJumps() {
      jumps = new double[events.size()];
      for (int i = 0; i < jumps.length; i++) {
        jumps[i] = events.get(i).mark.jump(target);
      }
      firstJump = branching() * decay();
      load(jumps);
      effect = under(branching(), decay());
    }

    private void load(double[] bySource) {
      effects.load(bySource, at.edge() < 0 ? 0 : values[at.edge()]);
    }

    private Effect under(double branching, double decay) {
      return effects.under(decay, branching * decay / firstJump);
    }

    /** Scales the events' jumps as their mean has moved. */
    void writeJumps() {
      double factor = branching() * decay() / firstJump;
      for (int i = 0; i < jumps.length; i++) {
        events.get(i).mark.jumps()[target] = factor * jumps[i];
      }
    }

    boolean slowAndLarge(double branching, double decay) {
      return decay * spacing < 1 && branching * events.size() > LARGE * collapsed.times.length;
    }

    boolean slowAndLarge() {
      return slowAndLarge(branching(), decay());
    }

    double branching() {
      return values[at.branching()];
    }

    double decay() {
      return values[at.decay()];
    }
  }

  /**
   * A proposal that is uniform on the logarithms of a decay, in mean rates, and of a branching
   * ratio up to 1.
   */
  private record Leap(double slowest, double fastest, double least) {}

  private record Change(Pair pair, double branching, double decay) {}

  /**
   * Prepares the moves.
   *
   * @param members each category's events, but for its edge effect
   * @param indices those of each source's pair into the target
   * @param matrix all pairs' branching ratios, which are kept up to date
   */
  PairCollapsedMoves(
      BranchingStructure structure,
      List<List<EventNode>> members,
      int target,
      List<PairUpdate.Indices> indices,
      double[][] matrix,
      BackgroundPart background,
      CycleOffsets offsets,
      ParameterMoves moves) {
    this.offsets = offsets;
    this.structure = structure;
    this.target = target;
    this.moves = moves;
    this.matrix = matrix;
    this.background = background;
    values = moves.values;
    spacing = structure.data.problem().context().spacing();
    collapsed = new CollapsedLikelihood(structure, target, background, moves);
    for (int source = 0; source < indices.size(); source++) {
      PairUpdate.Indices at = indices.get(source);
      Pair pair = new Pair(source, at, members.get(source));
      collapsed.add(pair.effect, 1);
      if (pair.effects.latent && !moves.fixed(at.branching()) && !moves.fixed(at.decay())) {
        free.add(pair);
      }
    }
  }

  void run() {
    background.updateCollapsed(collapsed, moves);
    for (int i = 0; i < free.size(); i++) {
      Pair pair = free.get(i);
      for (Leap range : LEAPS) {
        leap(pair, range);
      }
      step(pair, 2.5, 0.04, false);
      if (free.size() > 1) {
        Pair other = free.get((i + 1 + moves.random.nextInt(free.size() - 1)) % free.size());
        exchange(pair, other);
        trade(pair, other);
      }
    }
    List<Pair> slow = free.stream().filter(Pair::slowAndLarge).toList();
    for (int round = 0; round < ROUNDS && !slow.isEmpty(); round++) {
      for (Pair pair : slow) {
        redrawJumps(pair);
        for (int step = 0; step < STEPS_A_ROUND; step++) {
          step(pair, 20 / Math.sqrt(collapsed.times.length + 100.0), 0.25, true);
        }
        if (round == 0 && !moves.fixed(pair.at.shape())) {
          moveShape(pair);
        }
      }
    }
    free.forEach(Pair::writeJumps);
  }

  /** Given the jumps, or the numbers of children, the shape would hardly move. */
  private void moveShape(Pair pair) {
    int index = pair.at.shape();
    GammaTransport jumps =
        new GammaTransport(pair.jumps, pair.firstJump, values[index], moves.random);
    double current = jumps.logDensity(values[index]) + moves.logPrior(index);
    for (int step = 0; step < STEPS_A_ROUND; step++) {
      double stride = moves.step(1, 0.1);
      double shape = values[index] * Math.exp(stride);
      double proposed = jumps.logDensity(shape) + moves.layout.logPrior(index, shape);
      if (proposed > Double.NEGATIVE_INFINITY) {
        double[] moved = jumps.values(pair.firstJump, shape);
        pair.load(moved);
        Effect effect = pair.under(pair.branching(), pair.decay());
        if (collapsed.tryShift(effect.less(pair.effect), 1, proposed - current, stride)) {
          values[index] = shape;
          current = proposed;
          pair.jumps = moved;
          pair.effect = effect;
        }
      }
    }
    pair.load(pair.jumps);
  }

  /**
   * A Gibbs sweep over one pair and {@code mu}, in which the other pairs' parents stay summed out.
   */
  private void redrawJumps(Pair pair) {
    int[] children = new int[structure.nodes().length];
    double[] rates = pair.effect.rates();
    boolean[] offspring = collapsed.drawCauses(rates);
    double delays =
        pair.effects.drawParents(
            pair.decay(),
            pair.branching() * pair.decay() / pair.firstJump,
            offspring,
            children,
            pair.at.edge() < 0 ? -1 : structure.edges.get(pair.source).index,
            moves.random);
    collapsed.add(pair.effect, -1);
    new PairUpdate(
            pair.at, pair.source, target, structure, pair.events, children, delays, matrix, moves)
        .updateWithoutJumps(pair::slowAndLarge);
    matrix[pair.source][target] = pair.branching();
    pair.readJumps();
    collapsed.add(pair.effect, 1);
  }

  /**
   * Moves the branching ratio, the decay or both, by a {@link ParameterMoves#step} in the
   * logarithm.
   */
  private void step(Pair pair, double widest, double share, boolean staysSlow) {
    int kind = moves.random.nextInt(3);
    double more = kind == 0 ? 1 : Math.exp(moves.step(widest, share));
    double faster = kind == 1 ? 1 : Math.exp(moves.step(widest, share));
    Change change = new Change(pair, more * pair.branching(), faster * pair.decay());
    if (!staysSlow || pair.slowAndLarge(change.branching, change.decay)) {
      tryChanges(Math.log(more * faster), change);
    }
  }

  private void leap(Pair pair, Leap range) {
    double rate = pair.decay() * spacing;
    if (rate > range.slowest
        && rate < range.fastest
        && pair.branching() > range.least
        && pair.branching() < 1) {
      double branching = Math.pow(range.least, moves.random.nextDouble());
      double decay =
          range.slowest
              * Math.pow(range.fastest / range.slowest, moves.random.nextDouble())
              / spacing;
      tryChanges(
          Math.log(branching * decay / (pair.branching() * pair.decay())),
          new Change(pair, branching, decay));
    }
  }

  /** Each takes the other's decay and number of children, which has a Jacobian of 1. */
  private void exchange(Pair one, Pair other) {
    double ratio = sizeRatio(one, other);
    tryChanges(
        0,
        new Change(one, other.branching() / ratio, other.decay()),
        new Change(other, one.branching() * ratio, one.decay()));
  }

  /** A step in the log odds with which the two share their children. */
  private void trade(Pair one, Pair other) {
    double ratio = sizeRatio(one, other);
    double total = one.branching() * ratio + other.branching();
    double odds = one.branching() * ratio / other.branching() * Math.exp(moves.step(3, 0.05));
    double first = total * odds / (1 + odds) / ratio;
    double second = total / (1 + odds);
    tryChanges(
        Math.log(first / one.branching() * second / other.branching()),
        new Change(one, first, one.decay()),
        new Change(other, second, other.decay()));
  }

  private static double sizeRatio(Pair one, Pair other) {
    return (one.events.size() + 1.0) / (other.events.size() + 1.0);
  }

  /** Takes the logarithm of the proposal ratio. */
  private void tryChanges(double proposal, Change... changes) {
    double prior = 0;
    for (Change change : changes) {
      PairUpdate.Indices at = change.pair.at;
      prior +=
          moves.layout.logPrior(at.branching(), change.branching)
              + moves.layout.logPrior(at.decay(), change.decay)
              - moves.logPrior(at.branching())
              - moves.logPrior(at.decay());
      matrix[change.pair.source][target] = change.branching;
    }
    if (prior > Double.NEGATIVE_INFINITY && MutualExcitation.radiusBelow(matrix, 1)) {
      Effect[] moved = new Effect[changes.length];
      double[] offset = offsets.none();

      for (int i = 0; i < changes.length; i++) {
        Change change = changes[i];
        Pair pair = change.pair;
        moved[i] = pair.under(change.branching, change.decay);
        offsets.add(pair.source, change.branching, change.decay, offset);
        offsets.add(pair.source, -pair.branching(), pair.decay(), offset);
      }
      Effect difference = moved[0].less(changes[0].pair.effect);
      for (int i = 1; i < changes.length; i++) {
        difference = difference.less(changes[i].pair.effect.less(moved[i]));
      }
      if (background.tryShift(collapsed, difference, offset, prior, proposal, moves)) {
        for (int i = 0; i < changes.length; i++) {
          Pair pair = changes[i].pair;
          values[pair.at.branching()] = changes[i].branching;
          values[pair.at.decay()] = changes[i].decay;
          pair.effect = moved[i];
        }
      }
    }
    for (Change change : changes) {
      matrix[change.pair.source][target] = change.pair.branching();
    }
  }
}
