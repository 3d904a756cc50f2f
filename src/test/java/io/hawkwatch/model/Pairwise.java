package io.hawkwatch.model;

import io.hawkwatch.event.Interval;
import io.hawkwatch.event.PartialGap;
import io.hawkwatch.event.Window;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * The textbook likelihood, which visits every pair of events: the oracle for the linear-time one.
 */
public final class Pairwise {
  private Pairwise() {}

  /**
   * The log-likelihood with the gaps left out and empty, for a kernel and its integral given as
   * plain functions. Partial gaps take b as 1.
   */
  public static double logLikelihood(
      Window window,
      Background background,
      Productivity productivity,
      DoubleUnaryOperator density,
      DoubleUnaryOperator integral) {
    double[] times = window.times();
    double[] weights = new double[times.length];
    Arrays.setAll(
        weights,
        j ->
            window.counts()[j]
                * productivity.scale()
                * Math.exp(productivity.alpha() * window.excess()[j]));
    for (Productivity.Shock shock : productivity.shocks()) {
      weights[Arrays.binarySearch(times, shock.time())] = shock.productivity();
    }
    for (PartialGap partial : window.partialGaps()) {
      double hidden =
          partial.hidden().stream()
              .mapToDouble(
                  each ->
                      each.count()
                          * productivity.scale()
                          * Math.exp(productivity.alpha() * each.excess()))
              .sum();
      Arrays.setAll(
          weights,
          j ->
              weights[j]
                  + (times[j] > partial.span().from() && times[j] <= partial.span().to()
                      ? hidden
                      : 0));
    }
    double total = 0;
    for (int i = window.first(); i < times.length; i++) {
      double rate = background.rate(times[i]);
      for (int j = 0; j < i; j++) {
        rate += weights[j] * density.applyAsDouble(times[i] - times[j]);
      }
      total += Math.log(rate);
    }
    Map<Interval, Double> shares = new HashMap<>();
    for (Interval observed : window.span().without(window.gaps())) {
      shares.put(observed, 1.0);
      for (PartialGap partial : window.partialGaps()) {
        observed
            .clip(List.of(partial.span()))
            .forEach(part -> shares.merge(part, Math.pow(10, -partial.level()) - 1, Double::sum));
      }
    }
    for (Interval observed : shares.keySet()) {
      double share = shares.get(observed);
      total -= share * background.integral(observed.from(), observed.to());
      for (int j = 0; j < times.length && times[j] < observed.to(); j++) {
        total -=
            share
                * weights[j]
                * (integral.applyAsDouble(observed.to() - times[j])
                    - (times[j] < observed.from()
                        ? integral.applyAsDouble(observed.from() - times[j])
                        : 0));
      }
    }
    return total;
  }

  /** The integral of {@code exp(-t/tau) (t+c)^-p} by Gauss-Legendre panels in {@code log(t+c)}. */
  public static double omoriIntegral(double c, double p, double tau, double span) {
    double[] nodes = {
      -0.9061798459386640, -0.5384693101056831, 0, 0.5384693101056831, 0.9061798459386640
    };
    double[] weights = {
      0.2369268850561891,
      0.4786286704993665,
      0.5688888888888889,
      0.4786286704993665,
      0.2369268850561891
    };
    int panels = 60;
    double width = Math.log1p(Math.min(span, 40 * tau) / c) / panels;
    double sum = 0;
    for (int panel = 0; panel < panels; panel++) {
      for (int node = 0; node < nodes.length; node++) {
        double x = (panel + 0.5 + nodes[node] / 2) * width;
        sum += weights[node] * Math.exp((1 - p) * x - c * Math.expm1(x) / tau);
      }
    }
    return sum * width / 2 * Math.pow(c, 1 - p);
  }
}
