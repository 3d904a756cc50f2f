package io.hawkwatch.benchmark;

import org.apache.commons.rng.UniformRandomProvider;

/** The plain textbook forms of the work that the product does faster. */
final class Baselines {
  private Baselines() {}

  /** The exponential log-likelihood on {@code [0, end]}, with one exp and one log an event. */
  static double plainPass(double[] times, double end, double mu, double branching, double decay) {
    double sum = 0;
    double last = 0;
    double total = 0;
    for (double time : times) {
      sum *= Math.exp(-decay * (time - last));
      total += Math.log(mu + branching * decay * sum);
      sum++;
      last = time;
    }
    return total - mu * end - branching * (times.length - sum * Math.exp(-decay * (end - last)));
  }

  /**
   * Ogata's thinning for categories that all excite each other by one jump. It only counts the
   * events, and keeps neither their times nor their parents.
   *
   * @param decays by target, then source; a row of one decay serves all the target's sources
   */
  static int thinning(
      double mu, double jump, double[][] decays, double end, UniformRandomProvider random) {
    int categories = decays.length;
    double[][] excitation = new double[categories][decays[0].length];
    double[] cumulative = new double[categories];
    double bound = categories * mu;
    int events = 0;
    for (double time = 0; ; ) {
      double wait = -Math.log(1 - random.nextDouble()) / bound;
      time += wait;
      if (time > end) {
        return events;
      }
      double u = random.nextDouble() * bound;
      bound = 0;
      for (int target = 0; target < categories; target++) {
        bound += mu;
        for (int source = 0; source < decays[target].length; source++) {
          excitation[target][source] *= Math.exp(-decays[target][source] * wait);
          // Denormal numbers would slow the baseline unfairly.
          excitation[target][source] =
              excitation[target][source] < 1e-100 ? 0 : excitation[target][source];
          bound += excitation[target][source];
        }
        cumulative[target] = bound;
      }
      if (u < bound) {
        int source = 0;
        while (cumulative[source] <= u) {
          source++;
        }
        for (double[] row : excitation) {
          row[row.length == 1 ? 0 : source] += jump;
        }
        bound += categories * jump;
        events++;
      }
    }
  }
}
