package io.hawkwatch.cli;

import io.hawkwatch.cli.settings.Nearest;
import io.hawkwatch.event.BadInputException;
import io.hawkwatch.inference.Completeness;
import io.hawkwatch.model.Background;
import io.hawkwatch.model.ConstantBackground;
import io.hawkwatch.model.ExponentialKernel;
import io.hawkwatch.model.GutenbergRichter;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.model.MagnitudeScale;
import io.hawkwatch.model.OmoriKernel;
import io.hawkwatch.model.Productivity;
import io.hawkwatch.model.RateGrid;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Builds the process that {@code simulate} draws from, out of a model's name and {@code --param}
 * values.
 */
final class SimulatedModel {
  private static final Map<String, List<String>> PARAMETERS =
      Map.of(
          "exponential", List.of("mu", "branching", "decay"),
          "etas", List.of("mu", "branching", "k", "alpha", "c", "p", "tau", "b", "m0"));
  private static final double TINY = 1e-12;
  private static final double HUGE = 1e15;

  /** A taper this many times longer than the span has no effect. */
  private static final double NO_TAPER = 1e9;

  private final Map<String, Double> given = new LinkedHashMap<>();
  private final String model;

  /**
   * {@code auto} is {@code etas} if a parameter is given that only it has, and otherwise {@code
   * exponential}.
   */
  SimulatedModel(String name, List<String> parameters) {
    parameters.forEach(this::read);
    boolean marked =
        given.keySet().stream()
            .anyMatch(key -> names("etas").contains(key) && !names("exponential").contains(key));
    model = !name.equals("auto") ? name : marked ? "etas" : "exponential";
    if (names(model).isEmpty()) {
      throw new BadInputException(
          "the model " + model + " cannot be simulated. Choose exponential or etas.");
    }
    for (String key : given.keySet()) {
      if (!names(model).contains(key)) {
        throw new BadInputException(
            "--param: the model %s has no parameter \"%s\". Did you mean %s? Its parameters are %s."
                .formatted(
                    model, key, Nearest.to(key, names(model)), String.join(", ", names(model))));
      }
    }
    if (given.containsKey("k") && given.containsKey("branching")) {
      throw new BadInputException(
          "--param: k and branching decide each other. Give only one of them.");
    }
  }

  /**
   * The process. As in a fit, an {@code etas} branching ratio counts the offspring within the
   * span's length.
   *
   * @param threshold the smallest magnitude, unless {@code m0} is given
   */
  Hawkes process(double span, double threshold) {
    Background background = new ConstantBackground(value("mu", 1, TINY, HUGE));
    double branching = value("branching", 0.5, 0, HUGE);
    if (model.equals("exponential")) {
      return new Hawkes(
          background,
          new Productivity(branching, 0),
          new ExponentialKernel(value("decay", 10, TINY, HUGE)),
          null);
    }
    double c = value("c", 0.01, TINY, 1e6);
    OmoriKernel kernel =
        new OmoriKernel(
            c,
            value("p", 1.2, 0.1, 5),
            value("tau", NO_TAPER * span, TINY, HUGE),
            new RateGrid(Math.min(c, span), Math.max(c, span)));
    double m0 = value("m0", threshold, -12, 10);
    GutenbergRichter magnitudes =
        new GutenbergRichter(
            new MagnitudeScale(m0, 0, Math.max(Completeness.USUAL_CAP, m0 + 1), 0),
            value("b", 1, 0.1, 10));
    double alpha = value("alpha", 1.5, 0, 10);
    double k =
        value("k", branching / (magnitudes.meanGain(alpha) * kernel.integral(span)), 0, HUGE);
    return new Hawkes(background, new Productivity(k, alpha), kernel, magnitudes);
  }

  private void read(String text) {
    String[] parts = text.split("=", 2);
    double value;
    try {
      value = new BigDecimal(parts.length == 2 ? parts[1].strip() : "").doubleValue();
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "--param: \"" + text + "\" is not a name and a number. Write it like mu=0.5.", e);
    }
    if (given.put(parts[0].strip(), value) != null) {
      throw new BadInputException(
          "--param: " + parts[0].strip() + " is given twice. Keep one value.");
    }
  }

  private double value(String name, double fallback, double low, double high) {
    Double value = given.get(name);
    if (value != null && !(value >= low && value <= high)) {
      throw new BadInputException(
          "--param: %s=%s is outside %s to %s. Rates are per day and delays in days."
              .formatted(name, value, plain(low), plain(high)));
    }
    return value == null ? fallback : value;
  }

  private static String plain(double value) {
    return Double.toString(value).replace(".0", "").replace('E', 'e');
  }

  private static List<String> names(String model) {
    return PARAMETERS.getOrDefault(model, List.of());
  }
}
