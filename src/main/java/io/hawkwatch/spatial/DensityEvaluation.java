package io.hawkwatch.spatial;

import java.util.Arrays;

/** The location model's density at one time and place, with its gradient. */
public final class DensityEvaluation extends SourceSum {
  /** For attributions and refits. */
  public static final double QUICK = 0.02;

  /** For a score or a fit that someone will quote. */
  public static final double FINE = 0.001;

  private final MixtureWeights weights;

  /** The weight of the events in gaps, as a multiple of all the others'. */
  private final double imputed;

  private final MixtureWeights.TermSums spreads = new MixtureWeights.TermSums();
  private double bySpread;
  private double byCThroughSpread;
  private double byGamma;
  private double byRho;
  private double byDiffusion;

  private double byMapWidth;

  private double onRuptures;
  private double byRuptureWidth;

  DensityEvaluation(
      SpatialHistory history,
      double time,
      Place place,
      MixtureWeights weights,
      double unobserved,
      double tolerance) {
    super(history, time, place, 1 + weights.unplaced.sum + weights.imputed(unobserved), tolerance);
    this.weights = weights;
    imputed = weights.imputed(unobserved) / weights.total();
    addAll(history);
  }

  /** Per km2. */
  public double density() {
    return total() / (weights.total() * (1 + imputed));
  }

  /** The gradient of the log density in the {@link LocationParameter}s. */
  double[] gradient() {
    double total = total();
    double[] ofWeights = weights.events.gradient(model);
    double[] ofUnplaced = weights.unplaced.gradient(model);
    double[] ofSpreads = spreads.gradient(model);
    double[] shared = new double[ofWeights.length];
    Arrays.setAll(
        shared,
        i ->
            (ofSpreads[i] + map() * (ofUnplaced[i] + imputed * ofWeights[i])) / total
                - ofWeights[i] / weights.total());
    double width = model.mapWidth();
    return new double[] {
      shared[0],
      shared[1],
      shared[2] + byCThroughSpread / total,
      shared[3],
      bySpread / total,
      byGamma / total,
      byRho * (1 - model.rho() / LocationModel.STEEPEST) / total,
      byDiffusion / total,
      onMap * mapShare * byMapWidth * (width - LocationModel.NARROWEST_MAP) / width / total,
      onMap * model.mapFloor() * ((1 - floorShare) * floor - mapShare * smoothed) / total,
      (onRuptures + map() * imputed * weights.ruptures) / total
          - weights.ruptures / weights.total(),
      byRuptureWidth / total
    };
  }

  @Override
  double mapImportance() {
    return 1;
  }

  @Override
  void add(Rupture rupture) {
    double weight = model.weight(rupture, time);
    Rupture.Density density = rupture.density(place, model.ruptureWidth());

    onRuptures += weight * density.value();
    byRuptureWidth += weight * density.byWidth();
    triggered += weight * density.value();
  }

  @Override
  void add(SpatialSource.Packed sources, int i) {
    double lag = lag(sources.time(i));
    double logLag = Math.log(lag);
    double grown = sources.spread(i) * Math.exp(model.diffusion() * logLag);
    double spread = LocationModel.NARROWEST + grown;
    double inverse = 1 / (sources.squaredDistance(i, place) + spread);
    double rho = model.rho();
    double logNearness = Math.log(spread * inverse);
    double term =
        sources.weight(i)
            * (rho / Math.PI)
            * inverse
            * Math.exp(rho * logNearness - model.p() * logLag);
    spreads.add(term, sources.excess(i), lag, logLag);
    double slope = term * grown * (rho / spread - (1 + rho) * inverse);
    bySpread += slope;
    byGamma += slope * sources.excess(i);
    byDiffusion += slope * logLag;
    byCThroughSpread += slope * model.diffusion() * model.lag(0) / lag;
    byRho += term * (1 + rho * logNearness);
    triggered += term;
    double width = model.mapWidth();
    double distance = sources.squaredMapDistance(i, place);
    double kernel = sources.mapWeight(i) * StudyArea.cauchy(distance, width);
    smoothed += kernel;
    byMapWidth += kernel * (1 - 3 * width * width / (distance + width * width));
  }
}
