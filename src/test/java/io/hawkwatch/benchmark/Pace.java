package io.hawkwatch.benchmark;

import java.util.function.LongToDoubleFunction;

/**
 * How fast some work goes once it is compiled, in this process's CPU time.
 *
 * @param seconds for one call
 * @param result the mean of the calls' results
 */
record Pace(double seconds, double result) {
  private static final double SECONDS = 1.5;

  /** Repeats the work with the seeds 1, 2 and so on: first to warm up, and then to be timed. */
  static Pace of(LongToDoubleFunction work) {
    round(work);
    return round(work);
  }

  double resultASecond() {
    return result / seconds;
  }

  private static Pace round(LongToDoubleFunction work) {
    double start = Machine.cpuSeconds();
    double total = 0;
    int calls = 0;
    while (Machine.cpuSeconds() - start < SECONDS) {
      for (int more = 1 + calls / 4; more > 0; more--) {
        total += work.applyAsDouble(++calls);
      }
    }
    return new Pace((Machine.cpuSeconds() - start) / calls, total / calls);
  }
}
