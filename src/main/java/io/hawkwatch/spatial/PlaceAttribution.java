package io.hawkwatch.spatial;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The causes of an event at one time and place. They are shares of the density, so unlike a {@link
 * DensityEvaluation} this needs the map only roughly where it has no rival, and small terms only
 * roughly anywhere.
 */
public final class PlaceAttribution extends SourceSum {
  private static final int LISTED = 3;

  /** A term above this share of the total so far is exact. */
  private static final double LARGE = 0.004;

  /** A rival to the map may yet be found, so its errors always count this much. */
  private static final double LEAST_IMPORTANCE = 0.15;

  private final double imputed;
  private final int[] parents = {-1, -1, -1};
  private final double[] parentTerms = new double[LISTED];

  /** Takes the weights of the events with no place and of those in gaps. */
  PlaceAttribution(
      SpatialHistory history, double time, Place place, double unplaced, double imputed) {
    super(history, time, place, 1 + unplaced + imputed, DensityEvaluation.QUICK);
    this.imputed = imputed;
    addAll(history);
  }

  /** The probability that it is a background event. */
  public double background() {
    return map() / total();
  }

  /** The probability that its parent lies in a gap. */
  public double unobserved() {
    return imputed * background();
  }

  /**
   * The probabilities of its likeliest few parents, by their index in the history, likeliest first.
   */
  public Map<Integer, Double> parents() {
    Map<Integer, Double> likeliest = new LinkedHashMap<>();
    for (int rank = 0; rank < LISTED && parentTerms[rank] > 0; rank++) {
      likeliest.put(parents[rank], parentTerms[rank] / total());
    }
    return likeliest;
  }

  @Override
  double mapImportance() {
    return Math.max(LEAST_IMPORTANCE, triggered / total());
  }

  @Override
  void add(Rupture rupture) {
    double term =
        model.weight(rupture, time) * rupture.density(place, model.ruptureWidth()).value();
    triggered += term;
    rank(rupture.index(), term);
  }

  @Override
  void add(SpatialSource.Packed sources, int i) {
    double lag = lag(sources.time(i));
    double logLag = roughLog(lag);
    double distance = sources.squaredDistance(i, place);
    double spread =
        LocationModel.NARROWEST + sources.spread(i) * roughExp(model.diffusion() * logLag);
    double rho = model.rho();
    double term =
        sources.weight(i)
            * rho
            * (1 / Math.PI)
            * roughExp(
                rho * roughLog(spread)
                    - (1 + rho) * roughLog(distance + spread)
                    - model.p() * logLag);
    if (term > LARGE * total()) {
      logLag = Math.log(lag);
      spread = LocationModel.NARROWEST + sources.spread(i) * Math.exp(model.diffusion() * logLag);
      double inverse = 1 / (distance + spread);
      term =
          sources.weight(i)
              * (rho / Math.PI)
              * inverse
              * Math.exp(rho * Math.log(spread * inverse) - model.p() * logLag);
    }
    triggered += term;
    if (sources.index(i) >= 0) {
      rank(sources.index(i), term);
    }
    smoothed +=
        sources.mapWeight(i)
            * StudyArea.cauchy(sources.squaredMapDistance(i, place), model.mapWidth());
  }

  /** Adds to a parent's term. A long shock has two: as a rupture, and as a point. */
  private void rank(int index, double added) {
    int rank = 0;
    while (rank < LISTED - 1 && parents[rank] != index) {
      rank++;
    }
    double term = parents[rank] == index ? parentTerms[rank] + added : added;
    if (term <= parentTerms[rank]) {
      return;
    }
    for (; rank > 0 && term > parentTerms[rank - 1]; rank--) {
      parentTerms[rank] = parentTerms[rank - 1];
      parents[rank] = parents[rank - 1];
    }
    parentTerms[rank] = term;
    parents[rank] = index;
  }
}
