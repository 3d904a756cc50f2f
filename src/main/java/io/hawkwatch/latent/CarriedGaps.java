package io.hawkwatch.latent;

import io.hawkwatch.event.Interval;
import io.hawkwatch.inference.Imputed;
import io.hawkwatch.marked.Caches;
import io.hawkwatch.marked.MarkedHawkes;
import io.hawkwatch.marked.Node;
import io.hawkwatch.marked.Source;
import io.hawkwatch.marked.StepSimulator;
import io.hawkwatch.simulation.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Simulates forwards, by counts, the gaps that are too large to impute event by event or that end
 * the window.
 */
final class CarriedGaps {
  private CarriedGaps() {}

  /**
   * Fills in those gaps of one state, in order, so that each follows from the events before it.
   * Every gap gets as many counts as {@code missing} has room for.
   */
  static void fill(
      Observations data,
      Domain domain,
      MarkedHawkes process,
      Imputed[] imputed,
      double[][] missing,
      UniformRandomProvider random) {
    List<Interval> gaps = data.problem().window().gaps();
    for (int index = 0; index < gaps.size(); index++) {
      if (domain.whole[index]) {
        continue;
      }
      Interval gap = gaps.get(index);
      List<Node> before =
          Stream.concat(data.history().stream(), data.events().stream())
              .filter(event -> event.time() <= gap.from())
              .map(event -> new Node(event.time(), event.mark(), event.count()))
              .toList();
      List<Source> sources = new ArrayList<>(Source.of(process, before));
      Arrays.stream(imputed, 0, index).forEach(earlier -> sources.addAll(earlier.sources()));
      Caches caches = new Caches(process);
      Interval past =
          new Interval(
              before.isEmpty()
                  ? domain.span.from()
                  : Math.min(domain.span.from(), before.get(0).time),
              gap.from());
      Source.merged(process, sources, past)
          .forEach(
              source ->
                  caches.add(
                      source.channel(),
                      source.offspring(),
                      source.count(),
                      gap.from() - source.time()));
      StepSimulator simulator =
          new StepSimulator(process, List.of(caches), gap.from(), new double[] {gap.to()});
      for (int draw = 0; draw < missing[index].length; draw++) {
        Tally tally =
            new Tally(new double[0], Tally.capFor(gap.length() / data.problem().frame().spacing()));
        double[][] loads = simulator.run(leg -> tally, (leg, events, intensities) -> {}, random);
        missing[index][draw] = tally.count();
        if (draw == 0) {
          imputed[index] =
              Imputed.of(Source.merged(process, simulator.sources(loads, gap.from()), gap));
        }
      }
    }
  }
}
