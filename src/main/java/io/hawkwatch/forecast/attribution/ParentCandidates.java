package io.hawkwatch.forecast.attribution;

import io.hawkwatch.forecast.intensity.DrawStates;
import io.hawkwatch.forecast.intensity.PosteriorIntensity;
import io.hawkwatch.forecast.intensity.PosteriorProcesses;
import io.hawkwatch.model.marks.Mark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The earlier events that can be among a new event's likeliest parents. Kernels fall with age and
 * productivity rises with magnitude, so an event drops out for good once enough later ones of its
 * category are at least as large, or outlast it. That leaves a few dozen, however long the history,
 * and cuts off no tail.
 *
 * <p>Mixtures need not fall with age, so marked models keep more. Those with places look among the
 * {@link NeighbourGrid}.
 *
 * @param <T> how the caller knows an event
 */
public final class ParentCandidates<T> {
  public static final int LISTED = 3;

  /** Lesser parents than the first are listed only above this probability. */
  public static final double WORTH_LISTING = 0.005;

  private static final int DEPTH_IF_MARKED = 48;

  private final int listed;
  private final int depth;
  private final List<ParentCandidate<T>> candidates;
  private final @Nullable NeighbourGrid<T> neighbours;

  /**
   * Work space: each draw's rates of immigrants, of observed events' children and of the others'.
   */
  private double[][] rates = {};

  /** Candidates for attributions that name at most {@code listed} parents. */
  public ParentCandidates(PosteriorProcesses processes, int listed) {
    this.listed = listed;
    depth = processes.excitesByMark() ? Math.max(listed, DEPTH_IF_MARKED) : listed;
    candidates = new ArrayList<>();
    neighbours =
        processes.hasGaussianSpread()
            ? new NeighbourGrid<>(
                processes.marked(), listed > LISTED ? NeighbourGrid.THOROUGH : NeighbourGrid.QUICK)
            : null;
  }

  private ParentCandidates(ParentCandidates<T> original) {
    listed = original.listed;
    depth = original.depth;
    candidates = new ArrayList<>(original.candidates);
    neighbours = original.neighbours == null ? null : new NeighbourGrid<>(original.neighbours);
  }

  public ParentCandidates<T> copy() {
    return new ParentCandidates<>(this);
  }

  /** Adds the newest event. */
  public void add(T event, double time, Mark mark) {
    int kept = 0;
    for (int i = 0; i < candidates.size(); i++) {
      ParentCandidate<T> candidate = candidates.get(i);
      Mark own = candidate.mark();
      double end = candidate.time() + own.duration();
      if (own.duration() > 0 && end <= time) {
        continue;
      }
      if (own.excess() > mark.excess()
          || own.category() != mark.category()
          || end > time + mark.duration()) {
        candidates.set(kept++, candidate);
      } else if (candidate.outranked() + 1 < depth) {
        candidates.set(
            kept++,
            new ParentCandidate<>(
                candidate.event(), candidate.time(), own, candidate.outranked() + 1));
      }
    }
    candidates.subList(kept, candidates.size()).clear();
    ParentCandidate<T> newest = new ParentCandidate<>(event, time, mark, 0);
    candidates.add(newest);
    if (neighbours != null) {
      neighbours.add(newest);
    }
  }

  /** Attributes an event that happens at the intensity's time, before it is added to either. */
  public Attribution<T> attribute(PosteriorIntensity intensity, Mark mark) {
    NeighbourGrid.Neighbourhood<T> near =
        neighbours == null || !mark.placed() ? null : neighbours.around(intensity, mark);
    int draws = intensity.size();
    rates = rates.length == 0 ? new double[3][draws] : rates;
    double[] shares = rates[1];
    intensity.states().rates(intensity.time(), mark, rates[0], shares, rates[2]);
    double background = 0;
    double unobserved = 0;
    for (int draw = 0; draw < draws; draw++) {
      double base = rates[0][draw];
      double imputed = rates[2][draw];
      shares[draw] =
          1 / (draws * (base + imputed + (near == null ? shares[draw] : near.rates()[draw])));
      background += base * shares[draw];
      unobserved += imputed * shares[draw];
    }
    List<Attribution.Parent<T>> parents = new ArrayList<>(LISTED);
    double other = 1 - background - unobserved;
    DrawStates.ChildRate childRates = intensity.childRates(shares);
    double missed =
        unobserved > 0 && near == null ? Math.max(0, unobserved - intensity.gapShare()) : 0;
    for (ParentCandidate<T> candidate :
        strongest(near == null ? candidates : near.candidates(), intensity, mark)) {

      // The cache holds merged history, so it can fall a little short of one exact term.
      double probability =
          Math.max(
              0,
              Math.min(
                  childRates.of(
                      candidate.time(),
                      candidate.mark(),
                      intensity.time() - candidate.time(),
                      mark),
                  other));
      boolean links = parents.isEmpty() && background + unobserved - missed < 0.5;
      if (probability >= WORTH_LISTING || links) {
        parents.add(new Attribution.Parent<>(candidate.event(), probability));
        other -= probability;
      } else if (listed <= LISTED) {
        break;
      }
    }
    parents.sort((left, right) -> Double.compare(right.probability(), left.probability()));
    return new Attribution<>(
        Math.min(1, background), parents, unobserved, Math.max(0, other), missed);
  }

  /**
   * The log density per km2 of the place of an event at the intensity's time; NaN unless the model
   * is Gaussian and the event has a place.
   */
  public double logDensity(PosteriorIntensity intensity, Mark mark) {
    if (neighbours == null || !mark.placed()) {
      return Double.NaN;
    }
    double[] rates = neighbours.around(intensity, mark).rates();
    double sum = 0;
    for (int draw = 0; draw < rates.length; draw++) {
      sum +=
          rates[draw]
              + intensity.state(draw).immigrantRate(intensity.time(), mark)
              + intensity.state(draw).unobservedRate(mark);
    }
    return Math.log(sum / rates.length / intensity.meanIntensity());
  }

  /** The strongest few under the first draw, strongest first. */
  private List<ParentCandidate<T>> strongest(
      List<ParentCandidate<T>> among, PosteriorIntensity intensity, Mark mark) {
    double[] childRates = new double[among.size()];
    Arrays.setAll(childRates, i -> among.get(i).childRate(intensity, 0, mark));
    List<ParentCandidate<T>> strongest = new ArrayList<>(LISTED);
    while (strongest.size() < Math.min(listed, childRates.length)) {
      int best = 0;
      for (int i = 1; i < childRates.length; i++) {
        best = childRates[i] >= childRates[best] ? i : best;
      }
      strongest.add(among.get(best));
      childRates[best] = -1;
    }
    return strongest;
  }
}
