package io.hawkwatch.inference.latent.parts;

import io.hawkwatch.inference.HourlyCounts;
import io.hawkwatch.inference.latent.parts.CollapsedLikelihood.Effect;
import io.hawkwatch.inference.latent.state.ExplainedTime;
import io.hawkwatch.inference.latent.state.LogSums;
import io.hawkwatch.inference.latent.state.ParameterLayout;
import io.hawkwatch.inference.latent.state.ParameterMoves;
import io.hawkwatch.inference.prior.Prior;
import io.hawkwatch.model.background.Background;
import io.hawkwatch.model.background.LocalCalendar;
import io.hawkwatch.model.background.SeasonalBackground;
import io.hawkwatch.model.background.WeeklyProfile;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** A background by local hour and weekday. A few of its coefficients move in each sweep. */
public final class SeasonalPart implements BackgroundPart {
  private static final int COEFFICIENTS_A_SWEEP = 5;

  private static final double NUDGE = 1e-4;

  private final int mu;
  private final LocalCalendar calendar;
  private final List<Double> spreads;
  private final int coefficients;
  private boolean collapsedUpdated;
  private final ToDoubleFunction<WeeklyProfile> earlier;
  private final boolean informed;

  public SeasonalPart(
      ParameterLayout layout, int mu, LocalCalendar calendar, HourlyCounts earlier) {
    this.mu = mu;
    this.calendar = calendar;
    this.earlier = earlier.evidence(calendar);
    informed = earlier.hours().length > 0;
    spreads = SeasonalBackground.spreads(calendar);
    coefficients =
        layout.addUnpublished(spreads.size(), i -> new Prior.Normal(0, spreads.get(i)), i -> 0);
  }

  @Override
  public Background background(double[] values) {
    return SeasonalBackground.of(calendar, values[mu], values, coefficients);
  }

  @Override
  public void updateCollapsed(CollapsedLikelihood collapsed, ParameterMoves moves) {
    collapsedUpdated = true;
    Effect none = Effect.none(collapsed.times.length);
    double widest = 10 / Math.sqrt(collapsed.times.length + 1.0);
    for (int step = 0; step < 3 * COEFFICIENTS_A_SWEEP; step++) {
      int chosen = moves.random.nextInt(spreads.size());
      double[] offset = new double[spreads.size()];
      offset[chosen] = moves.step(Math.min(1.5 * spreads.get(chosen), widest), 0.3);
      tryShift(collapsed, none, offset, 0, 0, moves);
    }
  }

  /**
   * By least squares on the relative changes of the intensities, which is a step of Fisher scoring.
   */
  @Override
  public Function<Effect, double[]> offsets(CollapsedLikelihood collapsed, ParameterMoves moves) {
    if (collapsed.times.length == 0) {
      return effect -> new double[spreads.size()];
    }
    Effect none = Effect.none(collapsed.times.length);
    double[][] slopes = new double[spreads.size()][];
    for (int i = 0; i < slopes.length; i++) {
      double[] nudged = moves.values.clone();
      nudged[coefficients + i] += NUDGE;
      slopes[i] =
          collapsed
              .reshaping(SeasonalBackground.of(calendar, 1, nudged, coefficients), none)
              .relativeChanges();
    }
    RealMatrix design = MatrixUtils.createRealMatrix(slopes).scalarMultiply(1 / NUDGE);
    RealMatrix precision =
        MatrixUtils.createRealDiagonalMatrix(
            spreads.stream().mapToDouble(sd -> 1 / (sd * sd)).toArray());
    DecompositionSolver solver =
        new LUDecomposition(design.multiply(design.transpose()).add(precision)).getSolver();
    Background unit = SeasonalBackground.of(calendar, 1, moves.values, coefficients);
    return effect ->
        solver
            .solve(
                MatrixUtils.createRealVector(
                    design.operate(collapsed.reshaping(unit, effect).relativeChanges())))
            .mapMultiply(-1)
            .toArray();
  }

  @Override
  public boolean tryShift(
      CollapsedLikelihood collapsed,
      Effect effect,
      double[] offset,
      double prior,
      double proposal,
      ParameterMoves moves) {
    double[] before = Arrays.copyOfRange(moves.values, coefficients, coefficients + spreads.size());
    double[] after = before.clone();
    double ratio = prior;
    for (int i = 0; i < offset.length; i++) {
      after[i] += offset[i];
      ratio +=
          (before[i] * before[i] - after[i] * after[i]) / (2 * spreads.get(i) * spreads.get(i));
    }
    SeasonalBackground unit = SeasonalBackground.of(calendar, 1, after, 0);
    if (informed) {
      ratio +=
          earlier.applyAsDouble(unit.profile())
              - earlier.applyAsDouble(new WeeklyProfile(before, 0));
    }
    boolean accepted = collapsed.tryReshaping(collapsed.reshaping(unit, effect), ratio, proposal);
    if (accepted) {
      System.arraycopy(after, 0, moves.values, coefficients, after.length);
    }
    return accepted;
  }

  @Override
  public void update(double[] immigrantTimes, ExplainedTime domain, ParameterMoves moves) {
    double[] rates = new double[immigrantTimes.length];
    double[] shape = new double[2];
    DoubleSupplier exposure =
        () -> {
          SeasonalBackground unit = SeasonalBackground.of(calendar, 1, moves.values, coefficients);
          unit.rates(immigrantTimes, rates);
          shape[0] = LogSums.sum(rates, 0, 1) + earlier.applyAsDouble(unit.profile());
          shape[1] = domain.integral(unit);
          return shape[1];
        };
    for (int step = 0; step < (collapsedUpdated ? 1 : COEFFICIENTS_A_SWEEP); step++) {
      int index = coefficients + moves.random.nextInt(spreads.size());
      moves.sliceWithScale(index, mu, rates.length, exposure, () -> shape[0]);
    }
    moves.gamma(mu, rates.length, shape[1]);
  }
}
