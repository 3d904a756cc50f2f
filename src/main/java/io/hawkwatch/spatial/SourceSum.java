package io.hawkwatch.spatial;

import java.util.List;

/**
 * The terms of the location model's mixture at one time and place. The trees are opened only where
 * it matters, and each other branch is added as one merged source.
 */
abstract class SourceSum {
  private static final int NEWEST_BLOCKS = 10;
  private static final double LN_2 = 0.6931471805599453;

  /** The bits of 1, less the mean amount by which a mantissa falls short of its logarithm. */
  private static final long ONE = 0x3FF0000000000000L - (long) (0.0573 * 0x1p52);

  final LocationModel model;
  final double time;
  final Place place;

  /**
   * The weight of all that falls like the map: the background, and the children of events with no
   * known place.
   */
  final double onMap;

  final double mapShare;
  final double floorShare;
  final double floor;

  /** The map's kernels so far, and the terms of the sources and ruptures so far. */
  double smoothed;

  double triggered;

  private final double tolerance;
  private final double perSpacing;

  /** Takes the largest share of the total by which one merged source may be wrong. */
  SourceSum(SpatialHistory history, double time, Place place, double onMap, double tolerance) {
    model = history.model;
    this.time = time;
    this.place = place;
    this.onMap = onMap;
    this.tolerance = tolerance;
    perSpacing = 1 / model.studyArea().spacing();
    mapShare = model.mapShare(history.mapWeight);
    floorShare = 1 - mapShare * history.mapWeight;
    floor = model.studyArea().floor(place);
  }

  /** Adds a source's term to {@link #triggered}, and its kernel to {@link #smoothed}. */
  abstract void add(SpatialSource.Packed sources, int i);

  abstract void add(Rupture rupture);

  /** How much an error in the map counts, beside 1 for one in the other terms. */
  abstract double mapImportance();

  /**
   * The larger the total so far, the more branches can be merged. Most of it lies in the newest
   * events and in the largest blocks, so those come first.
   */
  final void addAll(SpatialHistory history) {
    history.ruptures.all().forEach(this::add);
    List<SpatialHistory.Block> blocks = history.blocks;
    int older = Math.max(0, blocks.size() - NEWEST_BLOCKS);
    for (int i = blocks.size() - 1; i >= 0; i--) {
      SpaceTreeNode node = blocks.get(i >= older ? i : older - 1 - i).spaceTree(model.rho());
      if (node != null) {
        double importance = mapImportance();
        visit(node, error(node, importance), importance);
      }
    }
  }

  final double map() {
    return floorShare * floor + mapShare * smoothed;
  }

  final double total() {
    return onMap * map() + triggered;
  }

  /** {@link LocationModel#lag} of an earlier time, with no division. */
  final double lag(double when) {
    return (Math.max(0, time - when) + model.c()) * perSpacing;
  }

  /** Reads a double's bits as its logarithm, which is right to 0.04 and unbiased. */
  static double roughLog(double value) {
    return (Double.doubleToRawLongBits(value) - ONE) * (0x1p-52 * LN_2);
  }

  /** The inverse of {@link #roughLog}. */
  static double roughExp(double log) {
    return Double.longBitsToDouble((long) (log * (0x1p52 / LN_2)) + ONE);
  }

  private void visit(SpaceTreeNode node, double error, double importance) {
    if (error <= tolerance * total()) {
      add(node.merged, 0);
    } else if (node.leaf) {
      SpatialSource.Packed sources = node.packed();
      for (int i = 0; i < sources.size(); i++) {
        add(sources, i);
      }
    } else {
      SpaceTreeNode lower = node.lower();
      SpaceTreeNode upper = node.upper();
      double lowerError = error(lower, importance);
      double upperError = error(upper, importance);
      boolean lowerFirst = lowerError >= upperError;
      visit(lowerFirst ? lower : upper, lowerFirst ? lowerError : upperError, importance);
      visit(lowerFirst ? upper : lower, lowerFirst ? upperError : lowerError, importance);
    }
  }

  /**
   * How wrong merging could be: the most that the node can add, times how much its sources differ
   * as seen from here. So a node that could hold a likely parent is always opened.
   */
  private double error(SpaceTreeNode node, double importance) {
    if (node.single) {
      return 0;
    }
    double nearest = node.squaredDistance(place);
    double lag = lag(node.last);
    double logLag = roughLog(lag);
    double growth = roughExp(model.diffusion() * logLag);
    double reach = nearest + LocationModel.NARROWEST + node.narrowest * growth;
    double most =
        node.tailWeight
            * model.rho()
            * (1 / Math.PI)
            * roughExp(
                (model.rho() * model.diffusion() - model.p()) * logLag
                    - (1 + model.rho()) * roughLog(reach));
    double duration = node.duration * perSpacing / lag;
    double variety =
        (node.squaredDiagonal + node.spreadRange * growth) / reach + duration * duration / 4;
    double width = model.mapWidth();
    double mostOnMap = onMap * mapShare * node.mapWeight * StudyArea.cauchy(nearest, width);
    return most * (0.1 + Math.min(1, variety))
        + importance * mostOnMap * Math.min(1, node.squaredDiagonal / (nearest + width * width));
  }
}
