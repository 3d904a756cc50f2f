package io.hawkwatch.monitor;

import io.hawkwatch.event.Window;
import io.hawkwatch.forecast.Ensemble;
import io.hawkwatch.forecast.Processes;
import io.hawkwatch.inference.Effort;
import io.hawkwatch.inference.Fit;
import io.hawkwatch.inference.ModelSettings;
import io.hawkwatch.inference.Posterior;
import io.hawkwatch.location.LocationFit;
import io.hawkwatch.location.LocationPosterior;
import io.hawkwatch.location.Place;
import io.hawkwatch.location.Site;
import io.hawkwatch.marked.Mark;
import io.hawkwatch.simulation.Draws;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits the location model to the same events as the timing model. */
final class Locations {
  static final String MODEL = "etas-spatial";

  /** A large window keeps its location posterior until this share of its events is new. */
  private static final double WORTH_A_REFIT = 0.25;

  private static final int DRAWS_FOR_GAPS = 8;

  private Locations() {}

  /**
   * Whether events have the coordinates that the chosen model wants: any if it was asked for by
   * name, and for {@code auto} most, not all the same.
   */
  static boolean wanted(String model, List<Placed> fitted) {
    List<Place> places =
        fitted.stream().map(event -> event.entry().place).filter(Objects::nonNull).toList();
    return switch (model) {
      case MODEL -> !places.isEmpty();
      case "auto" ->
          2 * places.size() >= fitted.size()
              && places.stream().anyMatch(place -> !place.equals(places.get(0)));
      default -> false;
    };
  }

  /** Null unless the model is spatial. */
  static @Nullable LocationPosterior fit(
      Snapshot snapshot, Preparation prepared, Posterior timing, Effort effort) {
    if (!timing.frame().model().equals(MODEL)) {
      return null;
    }
    Window window = prepared.problem().window();
    Sieve sieve = prepared.sieve();
    Belief previous = snapshot.previous();
    LocationPosterior last = previous == null ? null : previous.location();
    if (previous != null
        && last != null
        && previous.floor() == sieve.floor()
        && stillServes(last, window)) {
      return last;
    }
    Missing missing = Missing.of(snapshot.gaps(), prepared.resolution());
    List<Placed> counted =
        prepared.placed().stream().filter(event -> sieve.counts(event, missing)).toList();
    int first = counted.size() - prepared.fitted().size();
    double[] unobserved = gapShares(timing, window, prepared);
    List<Site> sites =
        IntStream.range(0, counted.size())
            .mapToObj(i -> site(counted.get(i), sieve, i < first ? 0 : unobserved[i - first]))
            .toList();
    return LocationFit.of(
        sites, first, effort.equals(Effort.REFIT) ? LocationFit.QUICK : LocationFit.THOROUGH, last);
  }

  /** Draws to stand beside the timing model's: by parameter, then chain, then iteration. */
  static double[][][] draws(LocationPosterior location, Fit fit, ModelSettings settings) {
    return location.draws(
        fit.chains()[0].length, fit.chains()[0][0].length, Draws.generator(settings.seed(), -1));
  }

  static Site site(Placed event, Sieve sieve, double unobserved) {
    return new Site(
        event.time(), sieve.excess(event.entry().magnitude), event.entry().place, unobserved);
  }

  private static boolean stillServes(LocationPosterior last, Window window) {
    long newer = Arrays.stream(window.times()).filter(time -> time > last.until()).count();
    return last.converged()
        && last.events() >= LocationFit.QUICK
        && newer < WORTH_A_REFIT * window.events();
  }

  /** For each fitted event, the share of its intensity that comes from the events of gaps. */
  private static double[] gapShares(Posterior timing, Window window, Preparation prepared) {
    double[] shares = new double[prepared.fitted().size()];
    if (window.gaps().isEmpty()) {
      return shares;
    }
    Ensemble ensemble =
        new Ensemble(
            timing, Processes.of(timing).plain().subList(0, DRAWS_FOR_GAPS), window.span().from());
    IntStream.range(0, window.first())
        .forEach(
            row ->
                ensemble.addEarlier(
                    window.times()[row], Mark.of(window.excess()[row]), window.counts()[row]));
    for (int i = 0; i < shares.length; i++) {
      Placed event = prepared.fitted().get(i);
      ensemble.advance(event.time(), window.gaps());
      shares[i] = ensemble.gapShare();
      ensemble.add(prepared.sieve().excess(event.entry().magnitude));
    }
    return shares;
  }
}
