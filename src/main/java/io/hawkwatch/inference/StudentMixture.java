package io.hawkwatch.inference;

import io.hawkwatch.simulation.Draws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The independence proposal: a mixture of Student-t distributions. It starts as the Laplace
 * approximation, and is refitted to the draws by EM where the posterior is skewed or ridged.
 */
final class StudentMixture {
  private static final int FREEDOM = 10;
  private static final int EM_STEPS = 16;
  private static final int MOST_POINTS = 1000;

  /** A wide component with this weight keeps the proposal's tails above the posterior's. */
  private static final double DEFENCE = 0.1;

  private static final double DEFENCE_VARIANCE = 3.5;

  private final List<Ellipsoid> components;
  private final double[] weights;
  private final double[] logScales;

  private StudentMixture(List<Ellipsoid> fitted, double[] shares, Ellipsoid overall) {
    components = new ArrayList<>(fitted);
    double[][] wide =
        Arrays.stream(overall.factor())
            .map(row -> Arrays.stream(row).map(x -> x * Math.sqrt(DEFENCE_VARIANCE)).toArray())
            .toArray(double[][]::new);
    components.add(new Ellipsoid(overall.centre(), wide));
    double total = Arrays.stream(shares).sum();
    weights =
        DoubleStream.concat(
                Arrays.stream(shares).map(share -> (1 - DEFENCE) * share / total),
                DoubleStream.of(DEFENCE))
            .toArray();
    logScales =
        IntStream.range(0, weights.length)
            .mapToDouble(i -> Math.log(weights[i]) - components.get(i).logVolume())
            .toArray();
  }

  static StudentMixture around(Ellipsoid ellipsoid) {
    return new StudentMixture(List.of(ellipsoid), new double[] {1}, ellipsoid);
  }

  /** A mixture of {@code count} components fitted to draws; this one if they cannot support it. */
  StudentMixture refit(List<double[]> draws, int count, UniformRandomProvider random) {
    int size = Math.min(draws.size(), MOST_POINTS);
    double[][] points =
        IntStream.range(0, size)
            .mapToObj(i -> draws.get((int) ((long) i * draws.size() / size)))
            .toArray(double[][]::new);
    double[] everyone = new double[size];
    Arrays.fill(everyone, 1);
    Ellipsoid overall = moments(points, everyone, components.get(0));
    List<Ellipsoid> fitted = new ArrayList<>();
    for (int component = 0; component < count; component++) {
      fitted.add(
          count == 1
              ? overall
              : new Ellipsoid(
                  Arrays.copyOf(points[random.nextInt(size)], overall.centre().length),
                  overall.factor()));
    }
    double[] shares = new double[count];
    Arrays.fill(shares, 1);
    for (int step = 0; count > 1 && step < EM_STEPS; step++) {
      double[][] memberships = memberships(points, fitted, shares);
      for (int component = 0; component < count; component++) {
        shares[component] = 1 + Arrays.stream(memberships[component]).sum();
        fitted.set(component, moments(points, memberships[component], overall));
      }
    }
    return new StudentMixture(fitted, shares, overall);
  }

  /** True if the Laplace approximation was not good enough. */
  boolean refitted() {
    return components.size() > 2;
  }

  /** A component, drawn by weight. */
  Ellipsoid component(UniformRandomProvider random) {
    double u = random.nextDouble();
    int index = 0;
    while (index < weights.length - 1 && u >= weights[index]) {
      u -= weights[index++];
    }
    return components.get(index);
  }

  double[] sample(UniformRandomProvider random, DoubleSupplier gaussian) {
    Ellipsoid component = component(random);
    double product = 1;
    for (int i = 0; i < FREEDOM / 2; i++) {
      product *= Draws.open(random);
    }
    double stretch = Math.sqrt(FREEDOM / (-2 * Math.log(product)));
    double[] standard = new double[component.centre().length];
    Arrays.setAll(standard, i -> stretch * gaussian.getAsDouble());
    return component.point(standard);
  }

  /** Up to a constant. */
  double logDensity(double[] point) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += Math.exp(logScales[i] - logScales[0] + logKernel(components.get(i), point));
    }
    return Math.log(sum);
  }

  private static double logKernel(Ellipsoid component, double[] point) {
    return -(FREEDOM + component.centre().length)
        / 2.0
        * Math.log(1 + component.squaredDistance(point) / FREEDOM);
  }

  private static double[][] memberships(
      double[][] points, List<Ellipsoid> fitted, double[] shares) {
    double[][] memberships = new double[shares.length][points.length];
    double[] totals = new double[points.length];
    for (int component = 0; component < shares.length; component++) {
      double logVolume = fitted.get(component).logVolume() - fitted.get(0).logVolume();
      for (int i = 0; i < points.length; i++) {
        memberships[component][i] =
            shares[component] * Math.exp(logKernel(fitted.get(component), points[i]) - logVolume);
        totals[i] += memberships[component][i];
      }
    }
    for (double[] membership : memberships) {
      Arrays.setAll(membership, i -> membership[i] / totals[i]);
    }
    return memberships;
  }

  /**
   * The weighted mean and covariance, with a few pseudo-points of {@code prior} so that it cannot
   * collapse.
   */
  private static Ellipsoid moments(double[][] points, double[] weights, Ellipsoid prior) {
    int size = prior.centre().length;
    double pseudo = 2.0 * size + 4;
    double total = Arrays.stream(weights).sum();
    double[] mean = new double[size];
    double[][] covariance = new double[size][size];
    for (int row = 0; row < size; row++) {
      for (int i = 0; i < points.length; i++) {
        mean[row] += weights[i] * points[i][row] / total;
      }
      for (int column = 0; column <= row; column++) {
        double sum = 0;
        for (int k = 0; k <= column; k++) {
          sum += pseudo * prior.factor()[row][k] * prior.factor()[column][k];
        }
        for (int i = 0; i < points.length; i++) {
          sum += weights[i] * (points[i][row] - mean[row]) * (points[i][column] - mean[column]);
        }
        covariance[row][column] = sum / (total + pseudo);
        covariance[column][row] = covariance[row][column];
      }
    }
    Ellipsoid fitted = Ellipsoid.of(mean, covariance);
    return fitted == null ? prior : fitted;
  }
}
