package io.hawkwatch.spatial;

/** The weights of the location model's mixture at one time, where the background's is 1. */
final class MixtureWeights {
  /** A time node counts as one moment once it is no longer than this share of its age. */
  private static final double MERGE_RATIO = 0.4;

  /** Those of all earlier events, and of the ones among them that have no place. */
  final TermSums events = new TermSums();

  final TermSums unplaced = new TermSums();
  final double ruptures;

  private final LocationModel model;
  private final double time;

  /** A sum of earlier events' terms, with the sums that its derivatives in the weights need. */
  static final class TermSums {
    double sum;
    private double byAlpha;
    private double byLag;
    private double byLogLag;

    void add(double term, double excess, double lag, double logLag) {
      sum += term;
      byAlpha += term * excess;
      byLag += term / lag;
      byLogLag += term * logLag;
    }

    double[] gradient(LocationModel model) {
      return new double[] {sum, byAlpha, -model.p() * byLag * model.lag(0), -model.p() * byLogLag};
    }
  }

  MixtureWeights(SpatialHistory history, double time) {
    model = history.model;
    this.time = time;
    history.blocks.forEach(block -> weigh(block.timeTree));
    double sum = 0;
    for (Rupture rupture : history.ruptures.all()) {
      sum += model.weight(rupture, time);
    }
    ruptures = sum;
  }

  double total() {
    return 1 + events.sum + ruptures;
  }

  /** The weight of the events in gaps, given their share of the intensity. */
  double imputed(double share) {
    return total() * share / Math.max(1e-12, 1 - share);
  }

  /** Sums the weights, with a second-order term for the times within a node. */
  private void weigh(TimeTreeNode node) {
    if (node.earlier() != null
        && node.later() != null
        && node.last() - node.first() > MERGE_RATIO * (time - node.last() + model.c())) {
      weigh(node.earlier());
      weigh(node.later());
      return;
    }
    double lag = model.lag(time - node.time());
    double logLag = Math.log(lag);
    double age = lag * model.studyArea().spacing();
    double decay =
        Math.exp(-model.p() * logLag)
            * (1 + model.p() * (model.p() + 1) / 2 * node.variance() / (age * age));
    events.add(node.weight() * decay, node.excess(), lag, logLag);
    if (node.unplaced() > 0) {
      unplaced.add(
          node.unplaced() * Math.pow(model.lag(time - node.unplacedTime()), -model.p()),
          node.excess(),
          lag,
          logLag);
    }
  }
}
