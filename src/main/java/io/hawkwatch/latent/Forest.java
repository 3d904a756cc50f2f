package io.hawkwatch.latent;

import io.hawkwatch.inference.Structure;
import io.hawkwatch.marked.Mark;
import io.hawkwatch.marked.Node;
import io.hawkwatch.marked.Occurrence;
import io.hawkwatch.model.GutenbergRichter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One chain's events, observed and imputed, in time order and each with its parent. The first few
 * are history, which has no parents to draw.
 */
final class Forest {
  final Observations data;
  final Domain domain;

  /** How many nodes are history. */
  final int first;

  /** The last of those, one for each category, if the model has edge effects. */
  final List<Node> edges = new ArrayList<>();

  private Node[] nodes = {};
  private @Nullable Cohorts cohorts;

  Forest(Observations data, Domain domain) {
    this.data = data;
    this.domain = domain;
    Structure structure = Objects.requireNonNull(data.problem().frame().structure());
    int jumps = structure.categories().size();
    List<Node> all = new ArrayList<>();
    data.history().stream()
        .filter(event -> event.mark().category() != Mark.NO_CATEGORY)
        .forEach(event -> all.add(new Seen(event, jumps)));
    for (int source = 0; structure.edges() && source < jumps; source++) {
      edges.add(
          new Seen(
              new Occurrence(
                  domain.span.from(),
                  new Mark(0, 0, source, Double.NaN, Double.NaN, new double[jumps]),
                  1),
              jumps));
    }
    all.addAll(edges);
    first = all.size();
    data.events().forEach(event -> all.add(new Seen(event, jumps)));
    replace(all.toArray(Node[]::new));
  }

  Node[] nodes() {
    return nodes;
  }

  void replace(Node[] others) {
    nodes = others;
    cohorts = null;
    for (int i = 0; i < nodes.length; i++) {
      nodes[i].index = i;
    }
  }

  Cohorts cohorts() {
    if (cohorts == null) {
      cohorts = new Cohorts(nodes, domain);
    }
    return cohorts;
  }

  List<Node> imputed() {
    List<Node> imputed = new ArrayList<>();
    for (int i = first; i < nodes.length && nodes.length > first + data.events().size(); i++) {
      if (!(nodes[i] instanceof Seen)) {
        imputed.add(nodes[i]);
      }
    }
    return imputed;
  }

  double[] immigrantTimes(int category) {
    double[] times = new double[nodes.length];
    int size = 0;
    for (int i = first; i < nodes.length; i++) {
      times[size] = nodes[i].time;
      size += nodes[i].parent == null && nodes[i].mark.category() == category ? 1 : 0;
    }
    return Arrays.copyOf(times, size);
  }

  /** From each parent to each of its children. */
  double[] delays() {
    double[] delays = new double[nodes.length];
    int size = 0;
    for (Node node : nodes) {
      if (node.parent != null) {
        delays[size++] = node.time - node.parent.time;
      }
    }
    return Arrays.copyOf(delays, size);
  }

  /** The log-likelihood of the magnitudes of the events to explain, as a function of their law. */
  ToDoubleFunction<GutenbergRichter> magnitudes() {
    List<Node> imputed = imputed();
    double excess =
        data.problem().totalExcess()
            + imputed.stream().mapToDouble(node -> node.mark.excess()).sum();
    return law -> law.logLikelihood(data.problem().measured() + imputed.size(), excess);
  }
}
