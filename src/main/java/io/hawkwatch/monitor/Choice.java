package io.hawkwatch.monitor;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.event.Event;
import io.hawkwatch.inference.ModelSettings;
import io.hawkwatch.inference.Plane;
import io.hawkwatch.inference.Structure;
import io.hawkwatch.inference.Variants;
import io.hawkwatch.latent.LatentFit;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The model that is fitted to a window, once {@code auto} and any missing field are settled.
 *
 * @param structure null for the intensity sampler's own models
 * @param lack what the events lack for the model that was asked for; null if nothing
 */
record Choice(String model, @Nullable Structure structure, @Nullable Lack lack) {
  /**
   * Beyond this many categories the rarest share the last, since the parameters grow with the
   * square of their number.
   */
  static final int MOST_CATEGORIES = 8;

  static final String REST = "other";
  private static final int MOST_EVENTS_BY_PAIRS = 500;

  /** A field that a model needs, and the flags that name its columns. */
  enum Lack {
    MAGNITUDES("magnitudes", "Name the column with --column magnitude=HEADER"),
    COORDINATES(
        "coordinates",
        "Name the columns with --column latitude=HEADER and --column longitude=HEADER"),
    PLACES(
        "coordinates, or x and y, that differ",
        "Check them, name the columns with --column x=HEADER and --column y=HEADER"),
    DURATIONS("durations above 0", "Check them, name the column with --column duration=HEADER"),
    CATEGORIES("categories", "Name the column with --column category=HEADER");

    final String field;
    final String remedy;

    Lack(String field, String remedy) {
      this.field = field;
      this.remedy = remedy;
    }
  }

  /**
   * Whether a model takes the magnitudes of these events. Unless it needs them, most must have one
   * and they must differ.
   */
  static boolean takesMagnitudes(String model, double[] magnitudes, int events) {
    return switch (model) {
      case "etas", Locations.MODEL, "etas-gaussian", "erlang-marked" -> magnitudes.length > 0;
      case "auto", "decreasing" ->
          2 * magnitudes.length >= events
              && Arrays.stream(magnitudes).anyMatch(magnitude -> magnitude != magnitudes[0]);
      default -> false;
    };
  }

  /**
   * Chooses for the fitted events.
   *
   * @param history whether any event came before them
   * @throws BadInputException if the sampler would take quadratic time on too many events
   */
  static Choice of(
      ModelSettings settings, boolean magnitudes, List<Placed> fitted, boolean history) {
    String asked = settings.model();
    List<Event> events = fitted.stream().map(event -> event.entry().event()).toList();
    Lack lack = lack(asked, magnitudes, events);
    boolean plain =
        !settings.background().equals("erlang")
            && List.of("auto", "intensity").contains(settings.sampler());
    String model =
        lack == null && !asked.equals("auto")
            ? asked
            : !magnitudes
                ? "exponential"
                : plain && Locations.wanted(asked, fitted) ? Locations.MODEL : "etas";
    if (plain && List.of("exponential", "power-law", "etas", Locations.MODEL).contains(model)) {
      return new Choice(model, null, lack);
    }
    String sampler = settings.sampler().equals("auto") ? "gibbs" : settings.sampler();
    if (sampler.equals("intensity")
        && LatentFit.visitsPairs(model)
        && events.size() > MOST_EVENTS_BY_PAIRS) {
      throw new BadInputException(
          "with this model and background the sampler intensity visits every pair of events, so it takes at most %d, and there are %d. Use --sampler gibbs."
              .formatted(MOST_EVENTS_BY_PAIRS, events.size()));
    }
    Variants variants = settings.variants();
    List<String> categories = model.equals("multivariate") ? categories(events) : List.of();
    double duration =
        model.equals("lifetime")
            ? events.stream()
                .mapToDouble(Event::duration)
                .filter(Double::isFinite)
                .average()
                .orElseThrow()
            : 0;
    Plane plane =
        model.endsWith("gaussian")
            ? Plane.under(events, variants.region(), variants.places().equals("uniform"))
            : null;
    return new Choice(
        model,
        new Structure(
            sampler,
            settings.background().equals("erlang"),
            variants.weights(),
            variants.places(),
            categories,
            categories.contains(REST) ? categories.indexOf(REST) : rarest(categories, events),
            !history,
            duration,
            plane),
        lack);
  }

  /** How the model differs from the one asked for; null if it does not. */
  @Nullable String note(String asked) {
    return lack == null
        ? null
        : "the model %s needs %s, and these events have none".formatted(asked, lack.field);
  }

  private static @Nullable Lack lack(String model, boolean magnitudes, List<Event> events) {
    if (!magnitudes && (model.startsWith("etas") || model.equals("erlang-marked"))) {
      return Lack.MAGNITUDES;
    }
    return switch (model) {
      case Locations.MODEL ->
          events.stream().anyMatch(Event::hasCoordinates) ? null : Lack.COORDINATES;
      case "gaussian", "etas-gaussian" ->
          events.stream()
                      .filter(Plane::places)
                      .map(
                          event ->
                              List.of(event.latitude(), event.longitude(), event.x(), event.y()))
                      .distinct()
                      .limit(2)
                      .count()
                  > 1
              ? null
              : Lack.PLACES;
      case "lifetime" ->
          events.stream().anyMatch(event -> event.duration() > 0) ? null : Lack.DURATIONS;
      case "multivariate" ->
          events.stream().anyMatch(event -> event.category() != null) ? null : Lack.CATEGORIES;
      default -> null;
    };
  }

  /** In the order of their names, so that it does not change from one refit to the next. */
  private static List<String> categories(List<Event> events) {
    Map<String, Long> counts = counts(events);
    if (counts.size() <= MOST_CATEGORIES) {
      return List.copyOf(counts.keySet());
    }
    counts.remove(REST);
    return Stream.concat(
            counts.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(MOST_CATEGORIES - 1)
                .map(Map.Entry::getKey)
                .sorted(),
            Stream.of(REST))
        .toList();
  }

  /** A category that appears between refits counts as this one until the next. */
  private static int rarest(List<String> categories, List<Event> events) {
    return categories.isEmpty()
        ? 0
        : categories.indexOf(
            Collections.min(counts(events).entrySet(), Map.Entry.comparingByValue()).getKey());
  }

  static Map<String, Long> counts(List<Event> events) {
    return events.stream()
        .collect(
            Collectors.groupingBy(
                event -> Objects.requireNonNullElse(event.category(), REST),
                TreeMap::new,
                Collectors.counting()));
  }
}
