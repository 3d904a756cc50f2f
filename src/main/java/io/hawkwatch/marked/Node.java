package io.hawkwatch.marked;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** An event in a family tree. */
public class Node {
  public static final Comparator<Node> BY_TIME = Comparator.comparingDouble(node -> node.time);

  public final double time;
  public final Mark mark;

  /** Above 1 only in merged history. */
  public final double count;

  /** Null for an immigrant. */
  public @Nullable Node parent;

  /** The channel through which its parent caused it. */
  public int channel;

  /** Its place in whatever list holds it. */
  public int index;

  public Node(double time, Mark mark, double count) {
    this.time = time;
    this.mark = mark;
    this.count = count;
  }
}
