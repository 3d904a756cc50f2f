package io.hawkwatch.inference;

import io.hawkwatch.model.Background;
import io.hawkwatch.model.ConstantBackground;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.model.LocalCalendar;
import io.hawkwatch.model.SeasonalBackground;
import io.hawkwatch.model.WeeklyProfile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A named model laid over one frame: a background and a triggering part. Its values are {@code mu},
 * then the triggering part's, then a seasonal background's profile coefficients and steps in level.
 */
public final class Model {
  /** Where every model has its branching ratio among the values. */
  static final int BRANCHING = 1;

  /** The prior standard deviation of a step in log level from one stage to the next. */
  private static final double DRIFT = 0.15;

  private final Triggering triggering;
  private final @Nullable LocalCalendar calendar;
  private final List<Unknown> unknowns = new ArrayList<>();
  private final int named;

  /** Priors on parameters that the model lacks are ignored. */
  public Model(Frame frame, Map<String, String> priors) {
    triggering = Triggering.of(frame, priors);
    calendar = frame.zone() == null ? null : new LocalCalendar(frame.zone(), frame.span());
    double rate = 1 / (frame.spacing() * Math.max(1, frame.stretch()));
    unknowns.add(
        new Unknown(
            "mu",
            new Axis.Cube(rate),
            new Prior.Gamma(1, (frame.stretch() > 1 ? 1 : 0.25) / rate),
            List.of(0.4 * rate, 0.9 * rate, 0.1 * rate)));
    unknowns.addAll(triggering.unknowns());
    unknowns.replaceAll(unknown -> unknown.under(priors));
    named = unknowns.size();
    if (calendar != null) {
      WeeklyProfile.SPREADS.forEach(this::addCoefficient);
      for (int stage = 1; stage < calendar.stages(); stage++) {
        addCoefficient(DRIFT);
      }
    }
  }

  public Hawkes process(double[] values) {
    return triggering.process(background(values), values, 1);
  }

  /** The published parameters, by name and in their published order. */
  public Map<String, Double> report(double[] values) {
    Map<String, Double> report = new LinkedHashMap<>(Map.of("mu", values[0]));
    report.putAll(triggering.report(values, 1));
    return report;
  }

  /** The process with a branching ratio of 1 and no background. */
  Hawkes unitProcess(double[] values) {
    double[] unit = values.clone();
    unit[BRANCHING] = 1;
    return triggering.process(new ConstantBackground(0), unit, 1);
  }

  List<Unknown> unknowns() {
    return unknowns;
  }

  /**
   * How many of the unknowns are {@code mu} and the triggering part's; the rest shape a seasonal
   * background.
   */
  int named() {
    return named;
  }

  double derivedLogPrior(Hawkes process, double[] values) {
    return triggering.derivedLogPrior(process, values, 1);
  }

  private void addCoefficient(double sd) {
    unknowns.add(new Unknown("", new Axis.Line(), new Prior.Normal(0, sd), List.of(0.0)));
  }

  /** The stages' levels average to {@code mu}. */
  private Background background(double[] values) {
    if (calendar == null) {
      return new ConstantBackground(values[0]);
    }
    double[] levels = new double[calendar.stages()];
    levels[0] = 1;
    double total = 1;
    for (int stage = 1; stage < levels.length; stage++) {
      levels[stage] =
          levels[stage - 1] * Math.exp(values[named + WeeklyProfile.SPREADS.size() + stage - 1]);
      total += levels[stage];
    }
    for (int stage = 0; stage < levels.length; stage++) {
      levels[stage] *= values[0] * levels.length / total;
    }
    return new SeasonalBackground(calendar, new WeeklyProfile(values, named), levels);
  }
}
