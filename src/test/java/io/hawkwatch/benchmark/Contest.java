package io.hawkwatch.benchmark;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/** Hawkwatch and every candidate rival on one kind of stream. */
record Contest(Scenario scenario, MonitorRun hawkwatch, Map<Family, List<Tuned>> rivals) {
  static Contest run(Scenario scenario, double judged, int onsets, long seed) {
    Random seeds = new Random(seed);
    Recording test = Recording.of(scenario, judged, onsets, seeds.nextLong());
    Map<Family, List<Tuned>> rivals = new EnumMap<>(Family.class);
    for (Family family : Family.values()) {
      List<Recording> tuning =
          Stream.generate(() -> Recording.of(scenario, judged, 0, seeds.nextLong()))
              .limit(family.tuningStreams)
              .toList();
      rivals.put(
          family,
          family.candidates(scenario).stream()
              .map(rival -> Tuned.of(rival, test, tuning))
              .toList());
    }
    return new Contest(scenario, new MonitorRun(test), rivals);
  }

  /**
   * The false alarms a stream that rivals may raise: the posterior mean of Hawkwatch's rate under a
   * flat prior, which is one more than it raised.
   */
  double allowed(Direction direction) {
    return hawkwatch.falseAlarms(direction) + 1;
  }

  /** A family's best settings; empty if it has no alarm for this direction. */
  Optional<Tuned> champion(Family family, Direction direction, double allowed) {
    return family.watches(direction)
        ? Optional.of(Tuned.best(rivals.get(family), direction, allowed))
        : Optional.empty();
  }

  /** Hawkwatch's median delay over that of the quickest champion. */
  double ratio(double factor, double allowed) {
    return ratio(
        Stream.of(Family.values())
            .flatMap(family -> champion(family, Direction.of(factor), allowed).stream()),
        factor,
        allowed);
  }

  /** The same against all candidates, as if the rivals had been told the incident's size. */
  double ratioInHindsight(double factor, double allowed) {
    return ratio(
        Stream.of(Family.values())
            .filter(family -> family.watches(Direction.of(factor)))
            .flatMap(family -> rivals.get(family).stream()),
        factor,
        allowed);
  }

  private double ratio(Stream<Tuned> field, double factor, double allowed) {
    return hawkwatch.delays(factor).median()
        / field
            .mapToDouble(tuned -> tuned.delays(factor, allowed).cappedMedian())
            .min()
            .orElseThrow();
  }
}
