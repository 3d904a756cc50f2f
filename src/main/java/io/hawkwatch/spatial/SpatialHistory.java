package io.hawkwatch.spatial;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The events so far, arranged so that the density of the next one's place takes logarithmic time.
 *
 * <ol>
 *   <li>They are cut into blocks of 1, 2, 4, ... events, newest first, with one or two of each
 *       size. A block is therefore short beside its age, and depends on no later event.
 *   <li>Each block is a tree in time, for the mixture's total weight, and a tree in space.
 *   <li>A {@link SourceSum} opens only the branches that matter at its place, and takes each of the
 *       others as one merged source. No event is left out, however old or far.
 * </ol>
 *
 * <p>Copies share the trees that {@link #evaluate} grows, so only one thread at a time may read
 * them.
 */
public final class SpatialHistory {
  /** How many of the newest events an event is compared with, to weigh it for the map. */
  private static final int NEIGHBOURS = 32;

  /**
   * The sum of {@code 1 / (delay * distance^2)}, in the study area's units, that halves that
   * weight.
   */
  private static final double HALF_WEIGHT_SUM = 100;

  final LocationModel model;
  final List<Block> blocks = new ArrayList<>();
  private final @Nullable SpatialSource[] newest = new SpatialSource[NEIGHBOURS];
  private int size;
  private boolean anyUnplaced;
  double mapWeight;
  Ruptures ruptures = Ruptures.NONE;

  /** An event's {@link #isolation}, and the ruptures after it. */
  record Effect(double isolation, Ruptures ruptures) {}

  /** A tree in time with its tree in space, which is built when first needed. */
  static final class Block {
    final TimeTreeNode timeTree;
    private @Nullable SpaceTreeNode spaceTree;

    Block(TimeTreeNode timeTree) {
      this.timeTree = timeTree;
    }

    /** Null if none of the events has a place. */
    @Nullable SpaceTreeNode spaceTree(double rho) {
      if (spaceTree == null && timeTree.unplaced() < timeTree.weight()) {
        List<SpatialSource> sources = new ArrayList<>(timeTree.size());
        timeTree.forEach(
            event -> {
              if (event.source() != null) {
                sources.add(event.source());
              }
            });
        spaceTree = new SpaceTreeNode(sources.toArray(SpatialSource[]::new), rho);
      }
      return spaceTree;
    }
  }

  public SpatialHistory(LocationModel model) {
    this.model = model;
  }

  public SpatialHistory copy() {
    SpatialHistory copy = new SpatialHistory(model);
    copy.blocks.addAll(blocks);
    System.arraycopy(newest, 0, copy.newest, 0, NEIGHBOURS);
    copy.size = size;
    copy.anyUnplaced = anyUnplaced;
    copy.mapWeight = mapWeight;
    copy.ruptures = ruptures;
    return copy;
  }

  /** How many events that count have been added; the next one gets this index. */
  public int size() {
    return size;
  }

  /** Adds the newest event. */
  public void add(LocatedEvent event) {
    add(event, effect(event));
  }

  /** What the newest event would change that depends on no fitted parameter. */
  Effect effect(LocatedEvent event) {
    return new Effect(
        event.place() == null || !event.counts() ? 0 : isolation(event.time(), event.place()),
        ruptures.after(event, size, model.studyArea()));
  }

  /** Adds the newest event with an effect that is already known. */
  void add(LocatedEvent event, Effect effect) {
    ruptures = effect.ruptures;
    if (!event.counts()) {
      return;
    }
    double isolation = effect.isolation;
    double excess = event.place() == null ? event.excess() : Rupture.pointExcess(event);
    double weight = model.k() * Math.exp(model.alpha() * excess);
    SpatialSource source = null;
    if (event.place() != null) {
      double spread = model.d() * Math.exp(model.gamma() * excess);
      source =
          new SpatialSource(
              size,
              event.time(),
              excess,
              event.place(),
              weight,
              spread,
              weight * Math.exp(model.rho() * Math.log(spread)),
              isolation);
      mapWeight += isolation;
    }
    anyUnplaced |= source == null;
    newest[size++ % NEIGHBOURS] = source;
    blocks.add(new Block(TimeTreeNode.of(event.time(), excess, weight, source)));
    for (int end = blocks.size() - 1;
        end >= 2 && blocks.get(end - 2).timeTree.size() == blocks.get(end).timeTree.size();
        end -= 2) {
      blocks.set(
          end - 2,
          new Block(blocks.get(end - 2).timeTree.followedBy(blocks.remove(end - 1).timeTree)));
    }
  }

  /**
   * The density at a place, for an event no earlier than the newest.
   *
   * @param unobserved the share of the intensity that comes from a gap's imputed events
   * @param tolerance the largest share of the density by which one merged source may be wrong
   */
  public DensityEvaluation evaluate(double time, Place place, double unobserved, double tolerance) {
    return new DensityEvaluation(
        this, time, place, new MixtureWeights(this, time), unobserved, tolerance);
  }

  /** The causes of such an event. */
  public PlaceAttribution attribute(double time, Place place, double unobserved) {
    if (unobserved == 0 && !anyUnplaced) {
      return new PlaceAttribution(this, time, place, 0, 0);
    }
    MixtureWeights weights = new MixtureWeights(this, time);
    return new PlaceAttribution(
        this, time, place, weights.unplaced.sum, weights.imputed(unobserved));
  }

  /**
   * Declusters: near 1 for an event far in time or space from those just before it, near 0 inside a
   * sequence. It uses no fitted parameter, so a map is the same whenever it is rebuilt.
   */
  double isolation(double time, Place place) {
    double spacing = model.studyArea().spacing();
    double area = model.studyArea().radius() * model.studyArea().radius();
    double crowding = 0;
    for (SpatialSource source : newest) {
      if (source != null) {
        crowding +=
            1
                / ((Math.max(0, time - source.time()) / spacing + 0.01)
                    * (source.place().squaredDistance(place) / area + 1e-4));
      }
    }
    return 1 / (1 + crowding / HALF_WEIGHT_SUM);
  }

  /** The sources with a place, oldest first. */
  List<SpatialSource> sources() {
    return events().stream().map(TimeTreeNode::source).filter(Objects::nonNull).toList();
  }

  /** Each event as a node of its own, oldest first. */
  List<TimeTreeNode> events() {
    List<TimeTreeNode> events = new ArrayList<>(size);
    blocks.forEach(block -> block.timeTree.forEach(events::add));
    return events;
  }
}
