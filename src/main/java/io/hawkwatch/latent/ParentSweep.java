package io.hawkwatch.latent;

import io.hawkwatch.event.Extent;
import io.hawkwatch.marked.Channel;
import io.hawkwatch.marked.Geography;
import io.hawkwatch.marked.MarkedHawkes;
import io.hawkwatch.marked.Node;
import io.hawkwatch.simulation.Draws;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Draws every event's parent anew, in near-linear time.
 *
 * <p>Each channel's {@link Finder} proposes one. Where the finders are exact and there are no
 * places that is a Gibbs draw, and otherwise a Metropolis-Hastings step. With places, most sweeps
 * stay within the cells of a randomly shifted grid, and the others can reach every earlier event.
 */
final class ParentSweep {
  private final MarkedHawkes process;
  private final Forest forest;
  private final Moves moves;
  private final Channel[] channels;
  private final Finder[] finders;
  private final double[] cumulative;
  private final int each;

  ParentSweep(MarkedHawkes process, Forest forest, Moves moves) {
    this.process = process;
    this.forest = forest;
    this.moves = moves;
    channels = process.channels().toArray(Channel[]::new);
    int[] sizes = new int[process.categories()];
    for (Node node : forest.nodes()) {
      sizes[node.mark.category()]++;
    }
    finders = new Finder[channels.length];
    Arrays.setAll(
        finders,
        i -> Finder.of(channels[i], sizes[channels[i].source()], forest.domain.span.length()));
    each = process.channelsAPair();
    cumulative = new double[each * process.categories()];
  }

  void run() {
    Node[] nodes = forest.nodes();
    Geography geography = process.geography();
    if (geography == null) {
      pass(nodes, 0, nodes.length, 1, null);
    } else if (moves.random.nextInt(4) > 0) {
      passByCell(geography.sigma() * (3 + 3 * moves.random.nextDouble()));
    } else {
      Extent box =
          Objects.requireNonNull(
                  Objects.requireNonNull(forest.data.problem().frame().structure()).plane())
              .box();
      pass(
          nodes,
          0,
          nodes.length,
          1 / (box.width() * box.height() + 2 * Math.PI * geography.sigma() * geography.sigma()),
          null);
    }
  }

  /** Cells that share a hash bucket count as one, which does no harm. */
  private void passByCell(double width) {
    Node[] nodes = forest.nodes();
    double east = moves.random.nextDouble();
    double north = moves.random.nextDouble();
    int[] cells = new int[nodes.length];
    int[] ends = new int[2 * nodes.length + 2];
    for (Node node : nodes) {
      long hash =
          ((long) Math.floor(node.mark.x() / width + east) * 0x632BE59BD9B4E019L
                  + (long) Math.floor(node.mark.y() / width + north))
              * 0x9E3779B97F4A7C15L;
      cells[node.index] =
          node.mark.placed() ? 1 + (int) (((hash >>> 32) * (2L * nodes.length)) >>> 32) : 0;
      ends[cells[node.index] + 1]++;
    }
    for (int cell = 1; cell < ends.length; cell++) {
      ends[cell] += ends[cell - 1];
    }
    Node[] sorted = new Node[nodes.length];
    for (Node node : nodes) {
      sorted[ends[cells[node.index]]++] = node;
    }
    for (int cell = 1; cell + 1 < ends.length; cell++) {
      if (ends[cell] - ends[cell - 1] > 1) {
        pass(sorted, ends[cell - 1], ends[cell], 0.7 / (width * width), cells);
      }
    }
  }

  /**
   * Goes through some events in time order. The proposal takes {@code near} for the density of a
   * child's place.
   */
  private void pass(Node[] nodes, int from, int to, double near, int @Nullable [] cells) {
    for (Finder finder : finders) {
      finder.reset();
    }
    int outgoing = cumulative.length;
    for (int i = from; i < to; i++) {
      Node node = nodes[i];
      if (node.index >= forest.first
          && (cells == null
              || node.parent == null
              || cells[node.parent.index] == cells[node.index])) {
        redraw(node, node.mark.placed() ? near : 1);
      }
      int first = node.mark.category() * outgoing;
      for (int channel = first; channel < first + outgoing; channel++) {
        finders[channel].add(node, channels[channel].offspring(node.mark));
      }
    }
  }

  private void redraw(Node node, double near) {
    double background = process.immigrantRate(node.time, node.mark);
    double total = background;
    for (int way = 0; way < cumulative.length; way++) {
      total += near * finders[channel(way, node)].rate(node.time);
      cumulative[way] = total;
    }
    double wanted = total * moves.random.nextDouble();
    if (!(total > 0)) {
      return;
    }
    Node parent = null;
    int channel = 0;
    if (wanted >= background) {
      int way = 0;
      while (way + 1 < cumulative.length && cumulative[way] <= wanted) {
        way++;
      }
      channel = channel(way, node);
      parent = finders[channel].draw(Draws.open(moves.random));
    }
    boolean sure = process.geography() == null && finders[0].exact();
    if (sure
        || moves.random.nextDouble() * correction(node, node.parent, node.channel, near)
            < correction(node, parent, channel, near)) {
      node.parent = parent;
      node.channel = channel;
    }
  }

  /** The index of one of the channels into an event's category. */
  private int channel(int way, Node node) {
    return each == 1 ? way * cumulative.length + node.mark.category() : way;
  }

  private double correction(Node node, @Nullable Node parent, int channel, double near) {
    if (parent == null) {
      return 1;
    }
    Geography geography = process.geography();
    return finders[channel].correction(node.time - parent.time)
        * (geography == null ? 1 : geography.childDensity(parent.mark, node.mark) / near);
  }
}
