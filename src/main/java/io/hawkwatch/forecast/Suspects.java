package io.hawkwatch.forecast;

import io.hawkwatch.model.Hawkes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The earlier events that can be among a new event's likeliest parents. Kernels fall with age and
 * productivity rises with magnitude, so an event drops out for good once {@link #LISTED} later ones
 * are at least as large. That leaves a few dozen, however long the history, and cuts off no tail.
 *
 * @param <T> how the caller knows an event
 */
public final class Suspects<T> {
  public static final int LISTED = 3;

  /** Lesser parents than the first are listed only above this probability. */
  public static final double WORTH_LISTING = 0.005;

  private final List<Suspect<T>> suspects;

  private record Suspect<T>(T event, double time, double excess, int outranked) {}

  public Suspects() {
    this(new ArrayList<>());
  }

  private Suspects(List<Suspect<T>> suspects) {
    this.suspects = suspects;
  }

  public Suspects<T> copy() {
    return new Suspects<>(new ArrayList<>(suspects));
  }

  /** Adds the newest event. */
  public void add(T event, double time, double excess) {
    int kept = 0;
    for (int i = 0; i < suspects.size(); i++) {
      Suspect<T> suspect = suspects.get(i);
      if (suspect.excess > excess) {
        suspects.set(kept++, suspect);
      } else if (suspect.outranked + 1 < LISTED) {
        suspects.set(
            kept++,
            new Suspect<>(suspect.event, suspect.time, suspect.excess, suspect.outranked + 1));
      }
    }
    suspects.subList(kept, suspects.size()).clear();
    suspects.add(new Suspect<>(event, time, excess, 0));
  }

  /** Attributes an event that happens at the ensemble's time, before it is added to either. */
  public Attribution<T> attribute(Ensemble ensemble) {
    int draws = ensemble.size();
    double[] shares = new double[draws];
    double background = 0;
    double unobserved = 0;
    for (int draw = 0; draw < draws; draw++) {
      double base = ensemble.background(draw);
      double imputed = ensemble.unobservedRate(draw);
      shares[draw] = 1 / (draws * (base + imputed + ensemble.observedRate(draw)));
      background += base * shares[draw];
      unobserved += imputed * shares[draw];
    }
    List<Attribution.Parent<T>> parents = new ArrayList<>(LISTED);
    double other = 1 - background - unobserved;
    for (Suspect<T> suspect : shortlist(ensemble)) {
      double probability = 0;
      for (int draw = 0; draw < draws; draw++) {
        probability += push(suspect, ensemble, draw) * shares[draw];
      }
      // The cache holds merged history, so it can fall a little short of one exact term.
      probability = Math.max(0, Math.min(probability, other));
      boolean links = parents.isEmpty() && background + unobserved < 0.5;
      if (probability < WORTH_LISTING && !links) {
        break;
      }
      parents.add(new Attribution.Parent<>(suspect.event, probability));
      other -= probability;
    }
    parents.sort((left, right) -> Double.compare(right.probability(), left.probability()));
    return new Attribution<>(Math.min(1, background), parents, unobserved, Math.max(0, other));
  }

  /** The strongest few under the first draw, strongest first. */
  private List<Suspect<T>> shortlist(Ensemble ensemble) {
    double[] pushes = new double[suspects.size()];
    Arrays.setAll(pushes, i -> push(suspects.get(i), ensemble, 0));
    List<Suspect<T>> strongest = new ArrayList<>(LISTED);
    while (strongest.size() < Math.min(LISTED, pushes.length)) {
      int best = 0;
      for (int i = 1; i < pushes.length; i++) {
        best = pushes[i] >= pushes[best] ? i : best;
      }
      strongest.add(suspects.get(best));
      pushes[best] = -1;
    }
    return strongest;
  }

  private static double push(Suspect<?> suspect, Ensemble ensemble, int draw) {
    Hawkes process = ensemble.process(draw);
    return ensemble.factor(suspect.time, suspect.excess)
        * process.productivity().of(suspect.time, suspect.excess)
        * process.kernel().density(ensemble.time() - suspect.time);
  }
}
