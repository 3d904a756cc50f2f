package io.hawkwatch.forecast;

import io.hawkwatch.event.Days;
import io.hawkwatch.event.Durations;
import io.hawkwatch.event.Interval;
import io.hawkwatch.inference.Estimate;
import io.hawkwatch.model.Excitation;
import io.hawkwatch.model.GutenbergRichter;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.simulation.CountSimulator;
import io.hawkwatch.simulation.Tally;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Forecasts by simulating futures under each posterior draw, so that they carry the uncertainty of
 * the parameters and of imputed events, and the offspring of offspring.
 */
public final class Forecaster {
  private static final int LARGEST_LEVEL = 7;

  /**
   * Below this share of futures, a magnitude's chance comes from its expected trials and not from
   * counting.
   */
  private static final double RARE = 0.1;

  private final Ensemble ensemble;
  private final int futures;
  private final double level;
  private final UniformRandomProvider random;

  /**
   * Forecasts from an ensemble, which is left as it is.
   *
   * @param futures how many to simulate in all
   * @param level the share of them inside each interval
   */
  public Forecaster(Ensemble ensemble, int futures, double level, UniformRandomProvider random) {
    this.ensemble = ensemble;
    this.futures = futures;
    this.level = level;
    this.random = random;
  }

  /** The number of events from the ensemble's time to {@code end}. */
  public Estimate count(double end) {
    return simulate(ensemble.time(), List.of(end), new double[0]).get(0).count();
  }

  /** The same number in each future, in the order of their posterior draws. */
  public double[] counts(double end) {
    return simulate(ensemble.time(), List.of(end), new double[0]).get(0).counts;
  }

  /**
   * Forecasts rising horizons that all begin at {@code start}. Any time between the ensemble's and
   * the start is unknown, so it is simulated but not counted.
   */
  public List<HorizonForecast> horizons(double start, List<Duration> horizons) {
    GutenbergRichter magnitudes = ensemble.process(0).magnitudes();
    double threshold = magnitudes == null ? 0 : magnitudes.scale().threshold();
    double[] levels =
        magnitudes == null
            ? new double[0]
            : IntStream.rangeClosed((int) Math.ceil(threshold - 1e-6), LARGEST_LEVEL)
                .mapToDouble(whole -> Math.max(0, whole - threshold))
                .toArray();
    List<Outcomes> outcomes =
        simulate(
            start, horizons.stream().map(horizon -> start + Days.of(horizon)).toList(), levels);
    List<HorizonForecast> forecasts = new ArrayList<>();
    double[] shorter = new double[levels.length];
    for (int i = 0; i < horizons.size(); i++) {
      Outcomes found = outcomes.get(i);
      List<HorizonForecast.Exceedance> exceedances = new ArrayList<>();
      for (int at = 0; at < levels.length; at++) {
        // The two ways of finding a chance differ by noise, which must not break their order.
        shorter[at] =
            Math.min(at == 0 ? 1 : shorter[at - 1], Math.max(shorter[at], found.chance(at)));
        exceedances.add(
            new HorizonForecast.Exceedance(
                Math.rint(threshold + levels[at]), shorter[at], found.reaching(at)));
      }
      forecasts.add(
          new HorizonForecast(
              Durations.format(horizons.get(i)),
              Estimate.of(found.intensities, level),
              found.count(),
              magnitudes == null ? null : exceedances,
              null,
              (double) found.capped / found.size));
    }
    return forecasts;
  }

  private List<Outcomes> simulate(double start, List<Double> ends, double[] levels) {
    int each = Math.max(1, futures / ensemble.size());
    List<Outcomes> outcomes =
        ends.stream().map(end -> new Outcomes(each * ensemble.size(), levels.length)).toList();
    double cap = ensemble.cap(ends.get(ends.size() - 1) - ensemble.time());
    for (int draw = 0; draw < ensemble.size(); draw++) {
      Hawkes process = ensemble.process(draw);
      CountSimulator leadIn =
          start > ensemble.time()
              ? new CountSimulator(process, new Interval(ensemble.time(), start))
              : null;
      List<CountSimulator> legs =
          IntStream.range(0, ends.size())
              .mapToObj(
                  leg ->
                      new CountSimulator(
                          process,
                          new Interval(leg == 0 ? start : ends.get(leg - 1), ends.get(leg))))
              .toList();
      GutenbergRichter magnitudes = process.magnitudes();
      double[] shares =
          magnitudes == null ? levels : Arrays.stream(levels).map(magnitudes::survival).toArray();
      for (int future = 0; future < each; future++) {
        Excitation excitation = ensemble.excitation(draw);
        Straying.apply(process, excitation, ensemble.time(), random);
        if (leadIn != null) {
          leadIn.run(excitation, new Tally(new double[0], cap), random);
        }
        Tally tally = new Tally(levels, cap);
        for (int leg = 0; leg < legs.size(); leg++) {
          legs.get(leg).run(excitation, tally, random);
          outcomes
              .get(leg)
              .add(tally, shares, process.background().rate(ends.get(leg)) + excitation.rate());
        }
      }
    }
    return outcomes;
  }

  /** What the futures came to at one horizon. */
  private final class Outcomes {
    private final double[] counts;
    private final double[] intensities;
    private final double[][] reaching;
    private final double[] expectedHits;
    private final double[] expectedCounts;
    private int size;
    private int capped;

    Outcomes(int capacity, int levels) {
      counts = new double[capacity];
      intensities = new double[capacity];
      reaching = new double[levels][capacity];
      expectedHits = new double[levels];
      expectedCounts = new double[levels];
    }

    void add(Tally tally, double[] shares, double intensity) {
      for (int at = 0; at < reaching.length; at++) {
        reaching[at][size] = tally.reaching(at);
        expectedHits[at] += shares[at] * tally.trials(at);
        expectedCounts[at] += shares[at] * tally.count();
      }
      capped += tally.capped() ? 1 : 0;
      counts[size] = tally.count();
      intensities[size++] = intensity;
    }

    Estimate count() {
      return Estimate.of(counts, level);
    }

    Estimate reaching(int at) {
      Estimate counted = Estimate.of(reaching[at], level);
      return new Estimate(
          expectedCounts[at] / size, counted.median(), counted.lower(), counted.upper());
    }

    double chance(int at) {
      double counted =
          (double) Arrays.stream(reaching[at]).filter(count -> count > 0).count() / size;
      return Math.min(
          expectedCounts[at] / size, counted < RARE ? expectedHits[at] / size : counted);
    }
  }
}
