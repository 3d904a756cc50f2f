package io.hawkwatch.benchmark;

import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link LoopsBenchmark}, each method in a JVM of its own, and prints its tables. */
final class LoopRows {
  private LoopRows() {}

  static void likelihoods() throws RunnerException {
    Comparison.heading("Likelihoods of 5,000 events", "ns an event");
    double pairwise = nanos("omoriPairwise");
    double vector = nanos("omoriVector");
    Comparison.atLeast(
        "Omori, vector loops", vector, "pairwise", pairwise, pairwise / vector, 2000);
    beside("Omori, scalar loops", "omoriScalar", "pairwise", pairwise);
    double plain = nanos("exponentialPlain");
    beside("Exponential, vector loops", "exponentialVector", "plain pass", plain);
    beside("Exponential, scalar loops", "exponentialScalar", "plain pass", plain);
    RunResult update = run("update");
    Markdown.heading("One event's update of an Omori intensity cache", "ns", "Bytes allocated");
    Markdown.row(
        update.getPrimaryResult().getScore(),
        Math.round(update.getSecondaryResults().get("gc.alloc.rate.norm").getScore()));
  }

  static void simulations() throws RunnerException {
    Comparison.heading("Exact simulation", "ns an event");
    double one = nanos("simulateOne");
    double thinned = nanos("simulateOneByThinning");
    Comparison.atLeast("1 category", one, "Ogata thinning", thinned, thinned / one, 1);
    double many = nanos("simulateMany");
    double pairs = nanos("simulateManyByPairs");
    Comparison.atLeast(
        "50 categories", many, "thinning, a decay for each pair", pairs, pairs / many, 10);
    double targets = nanos("simulateManyByTargets");
    Comparison.untargeted(
        "50 categories", many, "thinning, a decay for each target", targets, targets / many);
  }

  private static void beside(String work, String method, String baseline, double theirs)
      throws RunnerException {
    double ours = nanos(method);
    Comparison.untargeted(work, ours, baseline, theirs, theirs / ours);
  }

  private static double nanos(String method) throws RunnerException {
    return run(method).getPrimaryResult().getScore();
  }

  private static RunResult run(String method) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include("LoopsBenchmark\\." + method + "$")
                .forks(1)
                .jvmArgsAppend("-DrealData=" + System.getProperty("realData"))
                .warmupIterations(3)
                .warmupTime(TimeValue.milliseconds(500))
                .measurementIterations(3)
                .measurementTime(TimeValue.milliseconds(400))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle();
  }
}
