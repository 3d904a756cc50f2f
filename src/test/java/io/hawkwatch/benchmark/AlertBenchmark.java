package io.hawkwatch.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.GammaDistribution;

/** Compares Hawkwatch's alerts with their rivals. See bin/benchmark and docs/alert-benchmark.md. */
public final class AlertBenchmark {
  private AlertBenchmark() {}

  /** Takes {@code full}, or {@code quick} for a rough look at other streams. */
  public static void main(String[] args) {
    boolean quick = args[0].equals("quick");
    int judged = quick ? 4000 : 30_000;
    int onsets = quick ? 11 : 31;
    System.out.println(Machine.describe());
    System.out.printf(
        Locale.ROOT,
        "Each stream is judged over %,d spacings, with %d incidents of each size.%n",
        judged,
        onsets);
    Markdown.heading(
        "Median delay in spacings (share detected)",
        "Stream",
        "Incident",
        "Hawkwatch",
        "Band",
        "Ratio",
        "Timeout",
        "Forest",
        "Ours / best",
        "Range",
        "Hindsight");
    List<Contest> contests = new ArrayList<>();
    for (Scenario scenario : Scenario.ALL) {
      Contest contest =
          Contest.run(scenario, judged, onsets, (quick ? 100 : 200) + contests.size());
      printDelays(contest);
      contests.add(contest);
    }
    printTuning(contests);
    System.out.printf(Locale.ROOT, "%n%.0f CPU seconds.%n", Machine.cpuSeconds());
  }

  private static void printDelays(Contest contest) {
    for (double factor : Trial.FACTORS) {
      Direction direction = Direction.of(factor);
      double allowed = contest.allowed(direction);
      List<Object> cells = new ArrayList<>();
      cells.add(contest.scenario().name());
      cells.add(factor == 0 ? "outage" : "surge ×" + Markdown.number(factor));
      cells.add(contest.hawkwatch().delays(factor));
      for (Family family : Family.values()) {
        cells.add(
            contest
                .champion(family, direction, allowed)
                .map(tuned -> tuned.delays(factor, allowed).toString())
                .orElse(""));
      }

      cells.add(hundredths(contest.ratio(factor, allowed)));
      cells.add(range(contest, factor, allowed));
      cells.add(hundredths(contest.ratioInHindsight(factor, allowed)));
      Markdown.row(cells.toArray());
    }
  }

  private static void printTuning(List<Contest> contests) {
    Markdown.heading(
        "False alarms on the clean test stream, and the rivals' settings",
        "Stream",
        "Alarm",
        "Hawkwatch",
        "Band",
        "Ratio",
        "Timeout",
        "Forest");
    for (Contest contest : contests) {
      for (Direction direction : Direction.values()) {
        double allowed = contest.allowed(direction);
        List<Object> cells = new ArrayList<>();
        cells.add(contest.scenario().name());
        cells.add(direction.name().toLowerCase(Locale.ROOT));
        cells.add(contest.hawkwatch().falseAlarms(direction));
        for (Family family : Family.values()) {
          cells.add(
              contest
                  .champion(family, direction, allowed)
                  .map(
                      tuned ->
                          tuned.falseAlarms(direction, allowed)
                              + "; "
                              + tuned.rival().describe()
                              + ", over "
                              + Markdown.number(tuned.threshold(direction, allowed)))
                  .orElse(""));
        }
        Markdown.row(cells.toArray());
      }
    }
  }

  /** The ratio's extremes over the 90% interval of Hawkwatch's false-alarm rate. */
  private static String range(Contest contest, double factor, double allowed) {
    GammaDistribution rate = GammaDistribution.of(allowed, 1);
    double[] ratios =
        DoubleStream.of(
                rate.inverseCumulativeProbability(0.05),
                allowed,
                rate.inverseCumulativeProbability(0.95))
            .map(alarms -> contest.ratio(factor, alarms))
            .sorted()
            .toArray();
    return hundredths(ratios[0]) + " to " + hundredths(ratios[2]);
  }

  private static String hundredths(double ratio) {
    return Double.isFinite(ratio) ? String.format(Locale.ROOT, "%.2f", ratio) : "–";
  }
}
