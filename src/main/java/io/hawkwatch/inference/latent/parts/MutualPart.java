package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.inference.latent.state.BranchingStructure;
import io.hawkwatch.inference.latent.state.ParameterLayout;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.inference.prior.Parameter;
import io.hawkwatch.inference.prior.ParameterTransform;
import io.hawkwatch.inference.prior.Prior;
import io.hawkwatch.model.marks.EventNode;
import io.hawkwatch.model.marks.MutualExcitation;
import io.hawkwatch.model.marks.Triggers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * The model {@code multivariate} (Lim, Lee, Hanlen and Zhao 2016): a {@link PairUpdate} for each
 * source and target, under the condition that the process is stable.
 */
public final class MutualPart implements TriggeringPart {

  private final List<String> names;
  private final PairUpdate.Indices[][] indices;
  private boolean drawn;

  /** By target. */
  private List<CycleOffsets> offsets = List.of();

  public MutualPart(
      ParameterLayout layout, List<String> names, Parameter decay, double spacing, boolean edges) {
    this.names = names;
    int size = names.size();
    Parameter branching =
        new Parameter(
            "branching",
            new ParameterTransform.Cubic(1),
            new Prior.Gamma(0.5, Math.sqrt(size)),
            List.of(0.4 / size));
    Parameter shape =
        new Parameter(
            "shape",
            ParameterTransform.log(0.02, MutualExcitation.CONSTANT),
            new Prior.LogNormal(1, 1),
            List.of(3.0));
    Parameter edge =
        new Parameter(
            "edge",
            new ParameterTransform.Cubic(1 / spacing),
            new Prior.Gamma(1, 2.0 * size * size * spacing),
            List.of(0.5 / size / size / spacing));
    indices = new PairUpdate.Indices[size][size];

    for (int source = 0; source < size; source++) {
      for (int target = 0; target < size; target++) {
        String suffix = "." + names.get(source) + "." + names.get(target);
        indices[source][target] =
            new PairUpdate.Indices(
                layout.add(branching, suffix),
                layout.add(decay, suffix),
                layout.add(shape, suffix),
                edges ? layout.add(edge, suffix) : -1);
      }
    }
  }

  @Override
  public Triggers triggers(double[] values) {
    return Triggers.of(mutual(values));
  }

  MutualExcitation mutual(double[] values) {
    return new MutualExcitation(
        matrix(values, PairUpdate.Indices::branching),
        matrix(values, PairUpdate.Indices::decay),
        matrix(values, PairUpdate.Indices::shape),
        matrix(values, PairUpdate.Indices::edge));
  }

  @Override
  public double sweepCost() {
    return 3 * names.size();
  }

  @Override
  public void derive(double[] values, Map<String, Double> report) {
    report.put("branching", mutual(values).spectralRadius());
  }

  /** Shrinks a start that is not stable. */
  @Override
  public void search(BranchingStructure structure, ParameterMoves moves) {
    double radius = mutual(moves.values).spectralRadius();
    if (!(radius < 1)) {
      for (PairUpdate.Indices[] row : indices) {
        for (PairUpdate.Indices pair : row) {
          int index = pair.branching();
          moves.values[index] = moves.layout.clamp(index, 0.9 * moves.values[index] / radius);
        }
      }
    }
    if (mutual(moves.values).spectralRadius() >= 1) {
      throw new BadInputException(
          "the prior on branching applies to each of the "
              + names.size() * names.size()
              + " pairs of categories, and makes the process unstable. Keep it below 1/"
              + names.size()
              + ".");
    }
  }

  @Override
  public void adapt(
      BranchingStructure structure, ParameterMoves moves, List<BackgroundPart> backgrounds) {
    List<List<EventNode>> members = members(structure);
    offsets =
        IntStream.range(0, structure.nodes().length == 0 ? 0 : names.size())
            .mapToObj(
                target ->
                    new CycleOffsets(
                        structure, members, target, into(target), backgrounds.get(target), moves))
            .toList();
  }

  private List<PairUpdate.Indices> into(int target) {
    return Arrays.stream(indices).map(row -> row[target]).toList();
  }

  /** It waits until the first update has drawn the latent jumps. */
  @Override
  public boolean beforeParents(
      BranchingStructure structure, ParameterMoves moves, List<BackgroundPart> backgrounds) {
    if (!drawn || offsets.isEmpty()) {
      return false;
    }
    List<List<EventNode>> members = members(structure);
    double[][] branching = matrix(moves.values, PairUpdate.Indices::branching);
    for (int target = 0; target < names.size(); target++) {

      if (!moves.fixed(target) && structure.nodes().length > 0) {

        new PairCollapsedMoves(
                structure,
                members,
                target,
                into(target),
                branching,
                backgrounds.get(target),
                offsets.get(target),
                moves)
            .run();
      }
    }
    return true;
  }

  @Override
  public void update(BranchingStructure structure, ParameterMoves moves) {
    drawn = true;
    int size = names.size();
    int[][] children = new int[size][structure.nodes().length];
    double[][] delays = new double[size][size];
    List<List<EventNode>> members = members(structure);
    for (EventNode node : structure.nodes()) {
      if (node.parent != null) {
        children[node.mark.category()][node.parent.index]++;
        delays[node.parent.mark.category()][node.mark.category()] += node.time - node.parent.time;
      }
    }
    double[][] branching = matrix(moves.values, PairUpdate.Indices::branching);
    for (int source = 0; source < size; source++) {
      for (int target = 0; target < size; target++) {
        new PairUpdate(
                indices[source][target],
                source,
                target,
                structure,
                members.get(source),
                children[target],
                delays[source][target],
                branching,
                moves)
            .update();
        branching[source][target] = moves.values[indices[source][target].branching()];
      }
    }
  }

  /** Each category's events, but for its edge effect. */
  private List<List<EventNode>> members(BranchingStructure structure) {
    List<List<EventNode>> members =
        names.stream().<List<EventNode>>map(name -> new ArrayList<>()).toList();
    for (EventNode node : structure.nodes()) {
      if (node.index >= structure.first || node.index < structure.first - structure.edges.size()) {
        members.get(node.mark.category()).add(node);
      }
    }
    return members;
  }

  private double[][] matrix(double[] values, ToIntFunction<PairUpdate.Indices> field) {
    double[][] matrix = new double[indices.length][indices.length];
    for (int source = 0; source < indices.length; source++) {
      for (int target = 0; target < indices.length; target++) {
        int index = field.applyAsInt(indices[source][target]);
        matrix[source][target] = index < 0 ? 0 : values[index];
      }
    }
    return matrix;
  }
}
