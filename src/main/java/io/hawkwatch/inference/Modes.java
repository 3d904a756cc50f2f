package io.hawkwatch.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds the posterior's highest mode. Without magnitudes there can be one for each time scale on
 * which events cluster, as when calls are logged twice within a second and also follow each other
 * over minutes. No chain can be relied on to cross between them.
 */
final class Modes {
  private static final int MU = 0;
  private static final int BRANCHING = 1;
  private static final int DELAY = 2;
  private static final List<Double> BRANCHINGS = List.of(0.03, 0.15, 0.6);

  private final Target target;

  Modes(Target target) {
    this.target = target;
  }

  /**
   * Searches from an earlier fit's mode and curvature, or else from the best of a few guesses.
   *
   * @throws ArithmeticException if no point has a finite density
   */
  Ellipsoid highest(double @Nullable [] earlierValues, double @Nullable [][] earlierFactor) {
    Ellipsoid best = Laplace.around(target::smooth, start(earlierValues), earlierFactor);
    if (target.coordinateOf("alpha") >= 0
        || target.coordinateOf("mu") != MU
        || target.coordinateOf("branching") != BRANCHING
        || Math.max(target.coordinateOf("decay"), target.coordinateOf("c")) != DELAY) {
      return best;
    }
    double height = target.smooth(best.centre());
    for (double[] rival : rivals(best.centre(), height)) {
      if (target.smooth(rival) > height + 1) {
        best = Laplace.around(target::smooth, rival, null);
        height = target.smooth(best.centre());
      }
    }
    return best;
  }

  /** Tries each parameter's guesses in turn, keeping the best. */
  private double[] start(double @Nullable [] earlier) {
    double[] best = new double[target.dimension()];
    Arrays.setAll(best, i -> target.guess(i, target.unknown(i).guesses().get(0)));
    double height = target.smooth(best);
    if (earlier != null && target.smooth(target.coordinates(earlier)) > height) {
      return target.coordinates(earlier);
    }
    for (int i = target.core() - 1; i >= 0; i--) {
      for (double guess : target.unknown(i).guesses()) {
        double[] tried = best.clone();
        tried[i] = target.guess(i, guess);
        double reached = tried[i] == best[i] ? height : target.smooth(tried);
        if (reached > height) {
          best = tried;
          height = reached;
        }
      }
    }
    if (!Double.isFinite(height)) {
      throw new ArithmeticException("no starting point has a finite posterior density");
    }
    return best;
  }

  /** Scans the delay's guesses, and climbs from each that stands above its neighbours. */
  private List<double[]> rivals(double[] mode, double height) {
    NavigableMap<Double, Probe> scan = new TreeMap<>();
    for (double guess : target.unknown(DELAY).guesses()) {
      double at = target.guess(DELAY, guess);
      scan.put(at, probe(mode, at));
    }
    scan.put(mode[DELAY], new Probe(mode, height));
    List<Probe> probes = List.copyOf(scan.values());
    List<double[]> rivals = new ArrayList<>();
    for (int i = 0; i < probes.size(); i++) {
      Probe probe = probes.get(i);
      if (probe.point[DELAY] != mode[DELAY]
          && Double.isFinite(probe.height)
          && (i == 0 || probe.height > probes.get(i - 1).height)
          && (i == probes.size() - 1 || probe.height > probes.get(i + 1).height)) {
        rivals.add(climbed(probe.point));
      }
    }
    return rivals;
  }

  private record Probe(double[] point, double height) {}

  /** The best of a few branching ratios, each with the background that keeps the mean rate. */
  private Probe probe(double[] mode, double delay) {
    double rate =
        target.unknown(MU).axis().value(mode[MU])
            / (1 - Math.min(0.95, target.unknown(BRANCHING).axis().value(mode[BRANCHING])));
    Probe best = null;
    for (double branching : BRANCHINGS) {
      double[] point = mode.clone();
      point[MU] = target.guess(MU, rate * (1 - branching));
      point[BRANCHING] = target.guess(BRANCHING, branching);
      point[DELAY] = delay;
      double height = target.smooth(point);
      if (best != null && height <= best.height) {
        break;
      }
      best = new Probe(point, height);
    }
    return Objects.requireNonNull(best);
  }

  /** Only the named parameters move, which is cheap and enough to rank the modes. */
  private double[] climbed(double[] start) {
    UnaryOperator<double[]> whole =
        named -> {
          double[] point = start.clone();
          System.arraycopy(named, 0, point, 0, named.length);
          return point;
        };
    try {
      return whole.apply(
          Laplace.around(
                  named -> target.smooth(whole.apply(named)),
                  Arrays.copyOf(start, target.core()),
                  null)
              .centre());
    } catch (ArithmeticException noCurvature) {
      return start;
    }
  }
}
