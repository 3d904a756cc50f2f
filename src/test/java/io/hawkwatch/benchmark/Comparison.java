package io.hawkwatch.benchmark;

/** A table of figures, each beside its baseline and judged against a target for their ratio. */
final class Comparison {
  private Comparison() {}

  static void heading(String title, String unit) {
    Markdown.heading(title, "Work", unit, "Baseline", "Its figure", "Ratio", "Target", "Met");
  }

  static void atLeast(
      String work, double figure, String baseline, double theirs, double ratio, double target) {
    Markdown.row(
        work,
        figure,
        baseline,
        theirs,
        ratio,
        "≥ " + Markdown.number(target),
        ratio >= target ? "yes" : "**no**");
  }

  static void atMost(
      String work, double figure, String baseline, double theirs, double ratio, double target) {
    Markdown.row(
        work,
        figure,
        baseline,
        theirs,
        ratio,
        "≤ " + Markdown.number(target),
        ratio <= target ? "yes" : "**no**");
  }

  static void untargeted(String work, double figure, String baseline, double theirs, double ratio) {
    Markdown.row(work, figure, baseline, theirs, ratio, "", "");
  }
}
