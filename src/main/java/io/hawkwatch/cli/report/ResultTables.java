package io.hawkwatch.cli.report;

import io.hawkwatch.cli.terminal.Console;
import io.hawkwatch.cli.terminal.Table;
import io.hawkwatch.event.Durations;
import io.hawkwatch.forecast.HorizonForecast;
import io.hawkwatch.inference.IntervalEstimate;
import io.hawkwatch.inference.latent.LatentSampler;
import io.hawkwatch.model.background.ErlangBackground;
import io.hawkwatch.records.Band;
import io.hawkwatch.records.CategoryMatrix;
import io.hawkwatch.records.ForecastRecord;
import io.hawkwatch.records.GapRecord;
import io.hawkwatch.records.PosteriorRecord;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Posteriors and forecasts as people read them. */
public final class ResultTables {
  private static final String PROVISIONAL =
      "PROVISIONAL: there are too few events to rely on this; it mostly reflects the priors.";

  private final PrintWriter out;
  private final double level;
  private final Function<Instant, String> times;
  private final DetailTables details;

  /** {@code times} writes a time as the user gave it. */
  public ResultTables(PrintWriter out, double level, Function<Instant, String> times) {
    this.out = out;
    this.level = level;
    this.times = times;
    this.details = new DetailTables(lower(), upper(), times);
  }

  private void heading(PosteriorRecord fit) {
    line(
        "Model %s with %s %s background, fitted in %.2f s%s",
        fit.model(),
        fit.background().equals(ErlangBackground.NAME) ? "an" : "a",
        fit.background(),
        fit.seconds(),
        fit.sampler() == null ? "" : " by the " + fit.sampler() + " sampler");
    line(
        "%s%s from %s to %s",
        Table.count(fit.events(), "event"),
        fit.minMagnitude() == null
            ? ""
            : " of magnitude " + rounded(fit.minMagnitude()) + " or more",
        times.apply(fit.from()),
        times.apply(fit.time()));
    if (fit.provisional()) {
      line(fit.warning() == null ? PROVISIONAL : "PROVISIONAL: do not rely on this.");
    }
    if (fit.warning() != null) {
      line("WARNING: %s", fit.warning());
    } else if (!fit.converged()) {
      line("WARNING: the sampler did not converge, so the intervals may be wrong.");
    }
  }

  public void print(PosteriorRecord fit) {
    heading(fit);
    Map<String, Double> mle = fit.maximumLikelihood();
    Table parameters =
        new Table(
            "parameter",
            "mean",
            "sd",
            "median",
            lower(),
            upper(),
            "ess",
            "rhat",
            mle == null ? "" : "max likelihood");
    fit.parameters()
        .forEach(
            (name, p) ->
                parameters.row(
                    name,
                    p.mean(),
                    p.sd(),
                    p.median(),
                    p.lower(),
                    p.upper(),
                    Math.round(p.ess()),
                    String.format(Locale.ROOT, "%.3f", p.rhat()),
                    mle == null ? "" : Table.number(mle.getOrDefault(name, Double.NaN))));
    print(parameters);
    CategoryMatrix matrix = fit.categories();
    if (matrix != null) {
      print(details.stationary(matrix));
      out.println();
      line("Who excites whom: the mean number of events that one event triggers directly");
      details.branching(matrix).print(out);
    }
    for (Band band : Objects.requireNonNullElse(fit.bands(), List.<Band>of())) {
      // The other backgrounds are described in full by mu and the daily cycle.
      if (!band.of().equals("background") || fit.background().equals(ErlangBackground.NAME)) {
        print(details.band(band, fit.from()));
      }
    }
    printGaps(fit.gaps());
    out.println();
    printNotes(fit);
  }

  /** {@code completeAbove} is the magnitude below which events are being missed, or NaN. */
  public void print(ForecastRecord forecast, PosteriorRecord fit, double completeAbove) {
    heading(fit);
    line(
        "Forecast from the events before %s%s",
        times.apply(forecast.time()),
        forecast.start().equals(forecast.time())
            ? ""
            : ", counting from " + times.apply(forecast.start()));

    printHorizons(forecast);
    if (!Double.isNaN(completeAbove)) {
      out.println();
      line(
          "The network is missing events below about M%.1f for now. These counts include them, so fewer small ones will be recorded.",
          completeAbove);
    }
  }

  public void printFromCounts(ForecastRecord forecast) {
    line("Forecast from the counts up to %s", times.apply(forecast.time()));
    if (forecast.provisional()) {
      line("PROVISIONAL: there is under a day of counts, so do not rely on this.");
    }
    printHorizons(forecast);
  }

  private void printHorizons(ForecastRecord forecast) {
    Table counts =
        new Table("horizon", "events", "median", lower(), upper(), "daily rate at its end");
    Table large =
        new Table("horizon", "magnitude", "chance of any", "events", "median", lower(), upper());

    for (HorizonForecast horizon : forecast.horizons()) {

      counts.row(horizon.horizon(), horizon.count(), horizon.intensity().mean());
      for (HorizonForecast.Exceedance over :
          Objects.requireNonNullElse(horizon.magnitudes(), List.<HorizonForecast.Exceedance>of())) {

        large.row(
            horizon.horizon(),
            ">= " + rounded(over.atLeast()),
            Table.chance(over.probability()),
            over.count());
      }
      if (horizon.capped() > 0) {
        line(
            "WARNING: over %s, %s of the simulated futures grew until they were cut off, so the mean is too low.",
            horizon.horizon(), Table.chance(horizon.capped()));
      }
    }
    print(counts);
    printCorrections(forecast);
    details.categories(forecast).ifPresent(this::print);
    if (large.rows().size() > 1) {
      print(large);
    }
  }

  private void printCorrections(ForecastRecord forecast) {
    for (HorizonForecast horizon : forecast.horizons()) {
      HorizonForecast.Correction correction = horizon.correction();
      if (correction != null) {
        line(
            "Over %s the model alone says %.0f to %.0f. That was corrected %s.",
            horizon.horizon(),
            correction.uncorrected().lower(),
            correction.uncorrected().upper(),
            correction.windows() == 0
                ? "to agree with a shorter horizon"
                : "from how it did on the last " + correction.windows() + " such windows");
      }
    }
  }

  private void printGaps(List<GapRecord> gaps) {
    if (gaps.isEmpty()) {
      return;
    }
    Table table = new Table("gap", "missing events", "median", lower(), upper());
    for (GapRecord gap : gaps) {

      String span =
          times.apply(gap.from()) + ".." + (gap.to() == null ? "" : times.apply(gap.to()));
      table.row(span, gap.imputed());
    }
    print(table);
  }

  private void printNotes(PosteriorRecord fit) {
    line("Rates are per day and delays in days.");
    PosteriorRecord.Parameter decay = fit.parameters().get("decay");
    if (decay != null && fit.categories() == null) {
      line(
          "A triggered event typically follows its parent by %s (1 / decay).",
          Durations.describe(1 / decay.median()));
    }
    PosteriorRecord.Parameter last = fit.parameters().get("level");
    PosteriorRecord.Parameter mu = fit.parameters().get("mu");
    if (last != null && mu != null) {
      line(
          "The background averaged %s events a day (mu), and stands at %s at the end (level).",
          Table.number(mu.mean()), Table.number(last.mean()));
    }
    if (fit.categories() != null) {
      line(
          "A pair is named parent first. Plain mu is the total, and plain branching the spectral radius.");
    }
    if (fit.resolution() != null) {
      line(
          "Times look rounded to %s, and were spread within that.",
          Durations.describe(fit.resolution()));
    }
    PosteriorRecord.Profile profile = fit.profile();
    if (profile != null) {
      List<Double> hours = profile.hours().stream().map(IntervalEstimate::mean).toList();
      double least = Collections.min(hours);
      double most = Collections.max(hours);
      line(
          "The background runs from %.2f times mu at %02d:00 to %.2f times at %02d:00 (%s).",
          least,
          hours.indexOf(least),
          most,
          hours.indexOf(most),
          profile.zone().equals("Z") ? "UTC" : profile.zone());
    }
    List<String> auxiliary =
        fit.parameters().keySet().stream()
            .filter(name -> !LatentSampler.isMain(name) && !name.contains("."))
            .toList();
    if (!auxiliary.isEmpty()) {
      line(
          "Convergence is not judged on %s, which only shape a mixture and mix slowly.",
          String.join(" or ", auxiliary));
    }
    PosteriorRecord.Residuals residuals = fit.residuals();
    if (!residuals.quantiles().isEmpty()) {
      line(
          "The waits between events %s the model (Kolmogorov-Smirnov distance %.3f, 5%% limit %.3f).",
          residuals.distance() <= residuals.limit() ? "agree with" : "depart from",
          residuals.distance(),
          residuals.limit());
    }
  }

  private String lower() {
    return percent((1 - level) / 2);
  }

  private String upper() {
    return percent((1 + level) / 2);
  }

  private static String percent(double share) {
    return rounded(100 * share) + "%";
  }

  private static String rounded(double value) {
    return BigDecimal.valueOf(value)
        .setScale(3, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }

  private void print(Table table) {
    out.println();
    table.print(out);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private void line(String format, Object... values) {
    out.println(Console.printable(String.format(Locale.ROOT, format, values)));
  }
}
