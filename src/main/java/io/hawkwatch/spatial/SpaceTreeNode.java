package io.hawkwatch.spatial;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Some sources of one time node that lie together, as a binary tree in space. A node is split only
 * when first opened, so it is for one thread at a time.
 */
final class SpaceTreeNode {
  private static final int LEAF = 14;

  /** In km. Sources closer than this are split by time. */
  private static final double ONE_SPOT = 1e-3;

  private final SpatialSource[] sources;
  final boolean single;
  final boolean leaf;

  /** One source with the same weight, whose density far away is that of them all. */
  final SpatialSource.Packed merged;

  final double last;

  /**
   * These only decide whether to open the node. As floats of its own they take one trip to memory.
   */
  final float tailWeight;

  final float mapWeight;
  final float duration;
  final float narrowest;
  final float spreadRange;
  final float squaredDiagonal;

  /** The middle of the box around the sources, and half of each side. */
  private final double x;

  private final double y;
  private final double z;
  private final float halfX;
  private final float halfY;
  private final float halfZ;

  private final double rho;
  private SpatialSource.@Nullable Packed packed;
  private @Nullable SpaceTreeNode lower;
  private @Nullable SpaceTreeNode upper;

  /** Takes at least one source, in time order. */
  SpaceTreeNode(SpatialSource[] sources, double rho) {
    this.sources = sources;
    this.rho = rho;
    single = sources.length == 1;
    leaf = sources.length <= LEAF;
    double first = sources[0].time();
    last = sources[sources.length - 1].time();
    duration = (float) (last - first);
    Centroid byTailWeight = new Centroid();
    Centroid byMap = new Centroid();
    double weight = 0;
    double delay = 0;
    double excess = 0;
    Range alongX = new Range();
    Range alongY = new Range();
    Range alongZ = new Range();
    Range spreads = new Range();
    for (SpatialSource source : sources) {
      Place place = source.place();
      byTailWeight.add(place, source.tailWeight());
      byMap.add(place, source.mapWeight());
      weight += source.weight();
      delay += source.tailWeight() * (source.time() - first);
      excess += source.tailWeight() * source.excess();
      alongX.add(place.x());
      alongY.add(place.y());
      alongZ.add(place.z());
      spreads.add(source.spread());
    }
    double tail = byTailWeight.weight;
    merged =
        single
            ? SpatialSource.Packed.of(sources)
            : SpatialSource.Packed.of(
                new SpatialSource(
                    -1,
                    first + delay / tail,
                    excess / tail,
                    byTailWeight.place(),
                    weight,
                    Math.exp(Math.log(tail / weight) / rho),
                    tail,
                    byMap.weight),
                byMap.place());
    tailWeight = (float) tail;
    mapWeight = (float) byMap.weight;
    x = alongX.middle();
    y = alongY.middle();
    z = alongZ.middle();
    halfX = alongX.half();
    halfY = alongY.half();
    halfZ = alongZ.half();
    narrowest = (float) spreads.least;
    spreadRange = 2 * spreads.half();
    squaredDiagonal = 4 * (halfX * halfX + halfY * halfY + halfZ * halfZ);
  }

  private static final class Range {
    double least = Double.MAX_VALUE;
    double most = -Double.MAX_VALUE;

    void add(double value) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }

    double middle() {
      return (least + most) / 2;
    }

    float half() {
      return (float) (most - least) / 2;
    }
  }

  /** No source is nearer than this. */
  double squaredDistance(Place place) {
    return outside(place.x() - x, halfX)
        + outside(place.y() - y, halfY)
        + outside(place.z() - z, halfZ);
  }

  /** A leaf's sources. */
  SpatialSource.Packed packed() {
    if (packed == null) {
      packed = SpatialSource.Packed.of(sources);
    }
    return packed;
  }

  /** The sources below the middle of the box's longest side. */
  SpaceTreeNode lower() {
    if (lower == null) {
      split();
    }
    return Objects.requireNonNull(lower);
  }

  /** The others. Call {@link #lower} first. */
  SpaceTreeNode upper() {
    return Objects.requireNonNull(upper);
  }

  private void split() {
    int axis = halfX >= halfY && halfX >= halfZ ? 0 : halfY >= halfZ ? 1 : 2;
    double middle = axis == 0 ? x : axis == 1 ? y : z;
    boolean byTime = squaredDiagonal < ONE_SPOT * ONE_SPOT;
    SpatialSource[] below = new SpatialSource[sources.length];
    SpatialSource[] above = new SpatialSource[sources.length];
    int count = 0;
    for (int i = 0; i < sources.length; i++) {
      if (byTime ? 2 * i < sources.length : sources[i].place().along(axis) < middle) {
        below[count++] = sources[i];
      } else {
        above[i - count] = sources[i];
      }
    }
    lower = new SpaceTreeNode(Arrays.copyOf(below, count), rho);
    upper = new SpaceTreeNode(Arrays.copyOf(above, sources.length - count), rho);
  }

  /** The square of a distance beyond the box, with no branch to mispredict. */
  private static double outside(double fromMiddle, double half) {
    double beyond = Math.abs(fromMiddle) - half;
    return beyond * (beyond + Math.abs(beyond)) / 2;
  }
}
