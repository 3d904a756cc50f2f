package io.hawkwatch.inference.latent;

import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.ObservedNode;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.model.marks.Channel;
import io.hawkwatch.model.marks.EventNode;
import io.hawkwatch.model.marks.GaussianSpread;
import io.hawkwatch.model.marks.MarkedHawkes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Each observed event's likely parents, with their rates under one process with places. While the
 * parameters stay near that process's, a parent drawn from this table is nearly a Gibbs draw.
 *
 * <p>The proposals of {@link ParentSweep} ignore distance, so there an event at the edge of a dense
 * cluster seldom changes between child and immigrant. Those events decide {@code sigma}. A few
 * proposals are uniform on all earlier events, so that an event can leave a parent that is not in
 * the table.
 */
final class NearbyParents {
  /** In standard deviations of the spread. */
  private static final double RADIUS = 6;

  /** A parent is listed if it has this share of the rate found so far. */
  private static final double LEAST_SHARE = 2e-5;

  /** The newest neighbours of each event are tried, within this many in all. */
  private static final int MOST_PAIRS = 15_000_000;

  private static final int FEWEST_NEIGHBOURS = 10;

  /** The weight of the uniform proposals, beside 1 for the others. */
  private static final double UNIFORM = 0.03;

  private final BranchingStructure structure;
  private final EventNode[] nodes;
  private final List<Row> rows = new ArrayList<>();

  /** One child's candidates, as indices of the nodes, with the running sum of their rates. */
  private static final class Row {
    final EventNode child;
    final int[] parents;
    final float[] cumulative;

    /** The parent that was last looked up, and its rate in the table. */
    @Nullable EventNode known;

    double knownRate;

    Row(EventNode child, int[] parents, float[] cumulative) {
      this.child = child;
      this.parents = parents;
      this.cumulative = cumulative;
    }

    double total() {
      return cumulative.length == 0 ? 0 : cumulative[cumulative.length - 1];
    }

    double rate(int at) {
      return (double) cumulative[at] - (at == 0 ? 0 : cumulative[at - 1]);
    }
  }

  NearbyParents(MarkedHawkes process, BranchingStructure structure) {
    this.structure = structure;
    nodes =
        Arrays.stream(structure.nodes())
            .filter(node -> node instanceof ObservedNode && node.mark.placed())
            .toArray(EventNode[]::new);
    GaussianSpread spread = Objects.requireNonNull(process.spread());
    Channel channel = process.channels().get(0);
    double radius = RADIUS * spread.sigma();
    int most = Math.max(FEWEST_NEIGHBOURS, MOST_PAIRS / Math.max(1, nodes.length));
    double[] offspring = Arrays.stream(nodes).mapToDouble(n -> channel.offspring(n.mark)).toArray();
    int[] parents = new int[Math.min(most, nodes.length)];
    float[] cumulative = new float[parents.length];
    // Each cell of a grid lists the events so far in it and in the eight around it.
    Map<Long, List<Integer>> around = new HashMap<>();
    for (int i = 0; i < nodes.length; i++) {
      EventNode child = nodes[i];
      long column = (long) Math.floor(child.mark.x() / radius);
      long line = (long) Math.floor(child.mark.y() / radius);
      List<Integer> earlier =
          child.index < structure.first
              ? List.of()
              : around.getOrDefault(cell(column, line), List.of());
      double background = process.immigrantRate(child.time, child.mark);
      float total = 0;
      int size = 0;
      for (int back = 1; back <= Math.min(most, earlier.size()); back++) {
        int other = earlier.get(earlier.size() - back);
        EventNode parent = nodes[other];
        if (GaussianSpread.squaredDistance(parent.mark, child.mark) < radius * radius) {
          double rate =
              parent.count
                  * channel.rate(offspring[other], child.time - parent.time)
                  * spread.childDensity(parent.mark, child.mark);
          if (rate > LEAST_SHARE * (background + total) && (float) (total + rate) > total) {
            total = (float) (total + rate);
            parents[size] = other;
            cumulative[size++] = total;
          }
        }
      }
      if (child.index >= structure.first) {
        rows.add(new Row(child, Arrays.copyOf(parents, size), Arrays.copyOf(cumulative, size)));
      }
      Integer boxed = i;
      for (int near = 0; near < 9; near++) {
        around
            .computeIfAbsent(
                cell(column + near / 3 - 1, line + near % 3 - 1), key -> new ArrayList<>())
            .add(boxed);
      }
    }
  }

  private static long cell(long column, long line) {
    return column * 0x1_0000_9E37L + line;
  }

  /** Makes a Metropolis-Hastings step for each event, and returns the share that were accepted. */
  @SuppressWarnings("ReferenceEquality")
  double redraw(MarkedHawkes process, ParameterMoves moves) {
    int refused = 0;
    for (Row row : rows) {
      EventNode child = row.child;
      double background = process.immigrantRate(child.time, child.mark);
      double whole = row.total() + background;
      double wanted = moves.random.nextDouble() * whole * (1 + UNIFORM);
      EventNode parent = null;
      double listed = 0;
      if (wanted < row.total()) {
        int slot = firstAbove(row.cumulative, wanted);
        parent = nodes[row.parents[slot]];
        listed = row.rate(slot);
      } else if (wanted >= whole && child.index > 0) {
        parent = structure.nodes()[moves.random.nextInt(child.index)];
        listed = listedRate(row, parent);
      }
      if (parent == child.parent) {
        continue;
      } else if (row.known != child.parent) {
        row.known = child.parent;
        row.knownRate = listedRate(row, child.parent);
      }
      double uniform = UNIFORM * whole / child.index;
      if (moves.random.nextDouble()
              * correction(process, child, child.parent, row.knownRate + uniform)
          < correction(process, child, parent, listed + uniform)) {
        child.parent = parent;
        row.known = parent;
        row.knownRate = listed;
      } else {
        refused++;
      }
    }
    return 1 - (double) refused / Math.max(1, rows.size());
  }

  /** A row lists its parents from the newest to the oldest. */
  @SuppressWarnings("ReferenceEquality")
  private double listedRate(Row row, @Nullable EventNode parent) {
    int low = 0;
    int high = row.parents.length;
    while (parent != null && low < high) {
      int middle = (low + high) >>> 1;
      EventNode found = nodes[row.parents[middle]];
      if (found == parent) {
        return row.rate(middle);
      } else if (found.index < parent.index) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return 0;
  }

  /** The true rate over the proposal's, which for the background is the same. */
  private static double correction(
      MarkedHawkes process, EventNode child, @Nullable EventNode parent, double proposed) {
    return parent == null
        ? 1
        : parent.count
            * process.childRate(parent.mark, child.time - parent.time, child.mark)
            / proposed;
  }

  /** The first slot whose running sum is above a limit. The sums rise strictly. */
  private static int firstAbove(float[] rising, double limit) {
    int found =
        Arrays.binarySearch(
            rising, Math.min((float) limit, Math.nextDown(rising[rising.length - 1])));
    return found >= 0 ? found + 1 : -found - 1;
  }
}
