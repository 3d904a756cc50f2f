package io.hawkwatch.fit;

import io.hawkwatch.event.CategorySpellings;
import io.hawkwatch.event.Durations;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.Extent;
import io.hawkwatch.inference.Completeness;
import io.hawkwatch.inference.Diagnostics;
import io.hawkwatch.inference.MapProjection;
import io.hawkwatch.inference.ModelContext;
import io.hawkwatch.inference.SamplerOutput;
import io.hawkwatch.model.marks.LomaxDelays;
import io.hawkwatch.model.marks.Mark;
import io.hawkwatch.model.marks.MarkedEvent;
import io.hawkwatch.records.PosteriorRecord;
import io.hawkwatch.spatial.LocationPosterior;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a user should know about a fit: where it fell short, and what in the events suits its model
 * poorly.
 */
final class FitWarnings {
  /**
   * The region is stretched if leaving out this share of events at each edge shrinks a side to the
   * next share.
   */
  private static final double OUTLIERS = 0.02;

  private static final double SHRUNK = 0.1;

  /** Places are repeated if at most this share of them differ. */
  private static final double DISTINCT = 0.9;

  /**
   * With this share of the offspring beyond the fitted span's length, the branching ratio is an
   * extrapolation.
   */
  private static final double UNSEEN_TAIL = 0.25;

  private FitWarnings() {}

  /** Null when all is well. */
  static @Nullable String on(
      FitInput input,
      FitRequest request,
      SamplerOutput output,
      Map<String, PosteriorRecord.Parameter> parameters,
      @Nullable LocationPosterior location) {
    ModelSelection selection = input.selection();
    List<String> warnings = new ArrayList<>();
    if (!output.converged()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the fit did not converge (smallest ESS %.0f, largest R-hat %.2f)%s",
              output.judged().stream().mapToDouble(Diagnostics::ess).min().orElseThrow(),
              output.judged().stream().mapToDouble(Diagnostics::rhat).max().orElseThrow(),
              !output.usable()
                  ? ""
                  : ", so its intervals are too narrow. A model that suits the events poorly often does this; compare it with the default in a backtest"));
    }
    if (selection.missingField() != null) {
      warnings.add(
          selection.note(request.settings().model().model())
              + ", so "
              + selection.preset()
              + " was fitted");
    }
    if (location != null && !location.converged()) {
      warnings.add("the search for the location model's parameters did not settle");
    }
    if (lowSlope(input, parameters)) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "b is %.2f, which is low for earthquakes. Events above M%.1f may be missing, and then the chances of large shocks are too high. %s",
              Objects.requireNonNull(parameters.get("b")).median(),
              input.filter().floor(),
              request.settings().model().minMagnitude() == null
                  ? "If so, set --min-magnitude higher"
                  : "If so, raise --min-magnitude, or leave it out to have it tested"));
    }
    warnings.addAll(onMarks(input, parameters));
    if (input.fitted().size() >= PosteriorReports.ENOUGH_EVENTS) {
      onTheTail(input, parameters, warnings);
      onTies(input, parameters, warnings);
    }
    // A file's reader gives this note, so a whole fit repeats it only if it models categories.
    if (!request.whole() || !input.problem().context().categories().isEmpty()) {
      CategorySpellings spellings = new CategorySpellings();
      input.fitted().forEach(event -> spellings.add(event.entry().event()));
      spellings.note().ifPresent(warnings::add);
    }
    if (request.whole()) {
      warnings.addAll(EventWarnings.on(input, output.posterior()));
    }
    return warnings.isEmpty() ? null : String.join("; ", warnings);
  }

  /** Whether located earthquakes have the low b-value of an incomplete record. */
  static boolean lowSlope(FitInput input, Map<String, PosteriorRecord.Parameter> parameters) {
    PosteriorRecord.Parameter b = parameters.get("b");
    return b != null
        && b.median() < Completeness.LEAST_B
        && input.problem().context().shockPrior() != null
        && input.fitted().stream().anyMatch(event -> event.entry().place != null);
  }

  /** Empty for a model without latent parents. */
  static List<String> onMarks(FitInput input, Map<String, PosteriorRecord.Parameter> parameters) {
    ModelContext context = input.problem().context();
    List<String> warnings = new ArrayList<>();
    if (!context.drawsParents()) {
      return warnings;
    }
    List<Mark> marks = input.observations().events().stream().map(MarkedEvent::mark).toList();
    if (input.filter().scale() != null
        && marks.stream().mapToDouble(Mark::excess).distinct().count() == 1) {
      warnings.add(
          "the magnitudes are all the same, so b and the productivity of other magnitudes come from the priors. Check the column, or choose a model without magnitudes");
    }
    if (!context.categories().isEmpty()) {
      onCategories(
          context.categories(),
          input.fitted().stream().map(event -> event.entry().event()).toList(),
          warnings);
    }
    PosteriorRecord.Parameter sigma = parameters.get("sigma");
    MapProjection projection = context.projection();
    if (sigma != null && projection != null) {
      onPlaces(
          projection.box(), marks.stream().filter(Mark::placed).toList(), sigma.median(), warnings);
    }
    return warnings;
  }

  /** A power law with no taper counts offspring over all time. */
  private static void onTheTail(
      FitInput input, Map<String, PosteriorRecord.Parameter> parameters, List<String> warnings) {
    PosteriorRecord.Parameter c = parameters.get("c");
    PosteriorRecord.Parameter p = parameters.get("p");
    if (c == null || p == null || parameters.containsKey("tau")) {
      return;
    }
    double span = input.problem().context().span().length();
    double later = new LomaxDelays(c.median(), p.median(), span).survival(span);
    if (later > UNSEEN_TAIL) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "p is %.2f, so %.0f%% of the offspring that branching counts would come after more than the fitted %s. It does not tell how near to critical the stream is",
              p.median(),
              100 * later,
              Durations.describe(span)));
    }
  }

  /**
   * A pair has one decay, so one that fits ties leaves its slower clustering to the other pairs.
   */
  private static void onTies(
      FitInput input, Map<String, PosteriorRecord.Parameter> parameters, List<String> warnings) {
    List<String> tied =
        input.problem().context().categories().stream()
            .filter(
                name ->
                    Objects.requireNonNull(parameters.get("decay." + name + "." + name)).median()
                            * input.resolution().step()
                        > 1)
            .toList();
    if (!tied.isEmpty()) {
      warnings.add(
          "the self-excitation of "
              + String.join(", ", tied)
              + " describes only events with the same time, such as double dispatches. Slower clustering is then credited to other categories, so do not read the matrix as causes. Merge such events first");
    }
  }

  private static void onCategories(List<String> names, List<Event> events, List<String> warnings) {
    int found = ModelSelection.counts(events).size();
    long latent = events.stream().filter(event -> event.jumps().isEmpty()).count();
    if (found > names.size()) {
      warnings.add(
          "there are %d categories, so all but the %d commonest were fitted together as %s"
              .formatted(found, names.size() - 1, ModelSelection.REST));
    } else {
      events.stream()
          .flatMap(event -> event.jumps().keySet().stream())
          .filter(name -> names.stream().noneMatch(name::equalsIgnoreCase))
          .findFirst()
          .ifPresent(
              name ->
                  warnings.add(
                      "the jumps in \""
                          + name
                          + "\" were ignored, because no event has that category"));
    }
    if (latent > 0 && latent < events.size()) {
      warnings.add(
          "%d of %d events have no jumps, or one that is not a number from 0 up, so theirs were taken as latent"
              .formatted(latent, events.size()));
    }
  }

  private static void onPlaces(Extent box, List<Mark> places, double sigma, List<String> warnings) {
    if (stretched(places, Mark::x) || stretched(places, Mark::y)) {
      warnings.add(
          "a few events lie far from the rest and stretch the region. Correct their places, or leave them out with --region");
    }
    long distinct = places.stream().map(mark -> List.of(mark.x(), mark.y())).distinct().count();
    if (distinct < DISTINCT * places.size() && sigma < 1e-3 * Math.max(box.width(), box.height())) {
      warnings.add(
          "the %d events have only %d different places, and sigma has shrunk to explain the repeats. Give it the places' accuracy in km for a floor, as in --prior 'sigma=uniform(0.5,50)'"
              .formatted(places.size(), distinct));
    }
  }

  private static boolean stretched(List<Mark> places, ToDoubleFunction<Mark> axis) {
    double[] sorted = places.stream().mapToDouble(axis).sorted().toArray();
    int outliers = (int) Math.ceil(OUTLIERS * sorted.length);
    int last = sorted.length - 1;
    return sorted.length >= PosteriorReports.ENOUGH_EVENTS
        && sorted[last - outliers] - sorted[outliers] < SHRUNK * (sorted[last] - sorted[0]);
  }
}
