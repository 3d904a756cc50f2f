package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.latent.parts.CollapsedLikelihood.Effect;
import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.model.DecayFactors;
import io.hawkwatch.model.RandomDraws;
import io.hawkwatch.model.marks.Delays;
import io.hawkwatch.model.marks.EventNode;
import io.hawkwatch.model.marks.ExponentialDelays;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * What one category's events add to another's intensity, under any decay and with their jumps
 * multiplied by any factor.
 */
final class PairEffects {
  /** Whether no jump was observed, so that all of them may be scaled. */
  final boolean latent;

  private final BranchingStructure structure;
  private double edge;

  /** The sources and the targets in one row, in time order. A target has no jump. */
  private final double[] waits;

  private final double[] jumps;
  private final int[] targetRows;
  private final int[] sourceRows;
  private final double[] counts;
  private final double[] jumpsByBin;
  private final int[] indices;
  private final double[] factors;
  private final double[] sums;

  /** The decay that the factors are for. */
  private double factorsAt = Double.NaN;

  /**
   * Lays out the rows. It has no jumps until they are {@link #load}ed.
   *
   * @param times those of the target's events to explain
   * @param edged whether there is a jump at the start of the span
   */
  PairEffects(
      BranchingStructure structure,
      List<EventNode> sources,
      int target,
      double[] times,
      boolean edged) {
    this.structure = structure;
    waits = new double[sources.size() + times.length];
    jumps = new double[waits.length];
    sums = new double[waits.length];
    factors = new double[waits.length];
    indices = new int[waits.length];
    targetRows = new int[times.length];
    sourceRows = new int[sources.size()];
    counts = new double[sources.size()];
    jumpsByBin = new double[structure.bins().times.length];
    double now = edged ? structure.domain.span.from() : structure.nodes()[0].time;
    boolean given = false;
    for (int row = 0, next = 0; row < waits.length; row++) {
      EventNode source = row - next < sources.size() ? sources.get(row - next) : null;
      double before = now;
      if (source == null || (next < times.length && times[next] <= source.time)) {
        now = times[next];
        targetRows[next++] = row;
      } else {
        now = source.time;
        indices[row] = source.index;
        sourceRows[row - next] = row;
        counts[row - next] = source.count;
        given |= PairUpdate.given(source, target);
      }
      waits[row] = Math.max(0, now - before);
    }
    latent = !given;
  }

  /** Takes each source's jump, and the one at the start of the span. */
  void load(double[] bySource, double atTheStart) {
    edge = atTheStart;
    Arrays.fill(jumpsByBin, 0);
    int[] bins = structure.bins().of;
    int bin = 0;
    double sum = 0;
    for (int source = 0; source < bySource.length; source++) {
      int row = sourceRows[source];
      if (bins[indices[row]] != bin) {
        jumpsByBin[bin] += sum;
        bin = bins[indices[row]];
        sum = 0;
      }
      jumps[row] = counts[source] * bySource[source];
      sum += jumps[row];
    }
    jumpsByBin[bin] += sum;
  }

  /**
   * Draws a parent for some of the targets, and returns the sum of their delays.
   *
   * @param children counts each parent's, by its index in the structure
   */
  double drawParents(
      double decay,
      double factor,
      boolean[] offspring,
      int[] children,
      int edgeIndex,
      UniformRandomProvider random) {
    accumulate(decay, factor);
    double delays = 0;
    for (int i = 0; i < offspring.length; i++) {
      if (offspring[i]) {
        // The sum after an earlier row, decayed to the child's time, is a cumulative distribution.
        int row = targetRows[i];
        double wanted = RandomDraws.open(random) * sums[row];
        for (double kept = 1; row >= 0; row--) {
          kept *= factors[row];
          if (jumps[row] > 0 && kept * (row == 0 ? edge : sums[row - 1]) < wanted) {
            break;
          }
          delays += waits[row];
        }
        int parent = row < 0 ? edgeIndex : indices[row];
        if (parent >= 0) {
          children[parent]++;
        }
      }
    }
    return delays;
  }

  private void accumulate(double decay, double factor) {
    if (decay != factorsAt) {
      DecayFactors.of(decay, waits, factors);
      factorsAt = decay;
    }
    double sum = edge;
    for (int row = 0; row < sums.length; row++) {
      // The smallest term keeps a sum that dies away from becoming a slow denormal number.
      sum = sum * factors[row] + (factor * jumps[row] + 1e-200);
      sums[row] = sum;
    }
  }

  Effect under(double decay, double factor) {
    accumulate(decay, factor);
    double[] rates = new double[targetRows.length];
    for (int i = 0; i < rates.length; i++) {
      rates[i] = sums[targetRows[i]];
    }
    Delays law = new ExponentialDelays(decay);
    return new Effect(
        rates,
        (factor * structure.bins().exposure(jumpsByBin, law)
                + edge * structure.domain.share(law::survival, structure.domain.span.from()))
            / decay);
  }
}
