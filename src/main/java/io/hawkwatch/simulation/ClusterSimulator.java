package io.hawkwatch.simulation;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.event.Interval;
import io.hawkwatch.model.Background;
import io.hawkwatch.model.DelayKernel;
import io.hawkwatch.model.Hawkes;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Exact simulation through the branching structure (Hawkes and Oakes 1974): immigrants are a
 * Poisson process, and so are each event's children.
 */
public final class ClusterSimulator {
  private ClusterSimulator() {}

  /**
   * Simulated events in time order.
   *
   * @param excess magnitudes above the threshold; 0 for a process without them
   * @param parents each event's parent as an index, or -1 for an immigrant
   */
  public record Catalogue(double[] times, double[] excess, int[] parents) {
    public int size() {
      return times.length;
    }
  }

  /**
   * Simulates a span that has no earlier history.
   *
   * @throws BadInputException if the process makes more than {@code limit} events
   */
  public static Catalogue simulate(
      Hawkes process, Interval span, int limit, UniformRandomProvider random) {
    Growing events = new Growing(limit);
    Background background = process.background();
    for (double left = Draws.poisson(random, background.integral(span.from(), span.to()));
        left > 0;
        left--) {
      events.add(
          background.quantile(span.from(), span.to(), Draws.open(random)),
          process.excess(Draws.open(random)),
          -1);
    }
    DelayKernel kernel = process.kernel();
    for (int parent = 0; parent < events.size; parent++) {
      double time = events.times[parent];
      double remaining = span.to() - time;
      double mean = process.productivity().of(events.excess[parent]) * kernel.envelope(remaining);
      for (double left = Draws.poisson(random, mean); left > 0; left--) {
        double delay = kernel.delay(remaining, Draws.open(random), random.nextDouble());
        if (delay <= remaining) {
          events.add(time + delay, process.excess(Draws.open(random)), parent);
        }
      }
    }
    return events.sorted();
  }

  private static final class Growing {
    private final int limit;
    private double[] times = new double[256];
    private double[] excess = new double[256];
    private int[] parents = new int[256];
    private int size;

    Growing(int limit) {
      this.limit = limit;
    }

    void add(double time, double magnitude, int parent) {
      if (size == limit) {
        throw new BadInputException(
            "the simulation passed "
                + limit
                + " events. Shorten it, or lower mu or the branching ratio.");
      } else if (size == times.length) {
        times = Arrays.copyOf(times, 2 * size);
        excess = Arrays.copyOf(excess, 2 * size);
        parents = Arrays.copyOf(parents, 2 * size);
      }
      times[size] = time;
      excess[size] = magnitude;
      parents[size++] = parent;
    }

    /** Ties keep the order of birth, so a parent always comes before its child. */
    Catalogue sorted() {
      double[] ordered = Arrays.copyOf(times, size);
      Arrays.sort(ordered);
      Catalogue catalogue = new Catalogue(ordered, new double[size], new int[size]);
      int[] ranks = new int[size];
      int[] tiesPlaced = new int[size];
      for (int event = 0; event < size; event++) {
        int first = Arrays.binarySearch(ordered, times[event]);
        while (first > 0 && ordered[first - 1] == times[event]) {
          first--;
        }
        ranks[event] = first + tiesPlaced[first]++;
        catalogue.excess[ranks[event]] = excess[event];
        catalogue.parents[ranks[event]] = parents[event] < 0 ? -1 : ranks[parents[event]];
      }
      return catalogue;
    }
  }
}
