package io.hawkwatch.latent;

import io.hawkwatch.inference.Axis;
import io.hawkwatch.inference.Prior;
import io.hawkwatch.inference.Unknown;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** Hands out the places in a row of parameter values. */
final class Layout {
  private final Map<String, String> priors;
  private final List<Unknown> unknowns = new ArrayList<>();
  private final Map<String, Integer> published = new LinkedHashMap<>();

  Layout(Map<String, String> priors) {
    this.priors = priors;
  }

  /** Adds a published parameter, under the user's prior if they gave one. */
  int add(Unknown unknown) {
    return add(unknown, "");
  }

  /** The same for one of a family, which shares a prior and differs by a suffix. */
  int add(Unknown unknown, String suffix) {
    published.put(unknown.name() + suffix, unknowns.size());
    unknowns.add(unknown.under(priors));
    return unknowns.size() - 1;
  }

  /** Adds unpublished values, and returns the place of the first. */
  int hide(int count, IntFunction<Prior> prior, IntToDoubleFunction start) {
    for (int i = 0; i < count; i++) {
      unknowns.add(
          new Unknown("", new Axis.Line(1), prior.apply(i), List.of(start.applyAsDouble(i))));
    }
    return unknowns.size() - count;
  }

  /** The same for values whose prior their part keeps to itself. */
  int hide(int count, IntToDoubleFunction start) {
    return hide(count, i -> new Prior.Uniform(-Double.MAX_VALUE, Double.MAX_VALUE), start);
  }

  int size() {
    return unknowns.size();
  }

  Unknown get(int index) {
    return unknowns.get(index);
  }

  Map<String, Integer> published() {
    return published;
  }

  /** Minus infinity outside the parameter's range. */
  double logPrior(int index, double value) {
    Unknown unknown = unknowns.get(index);
    return value > unknown.axis().low() && value < unknown.axis().high()
        ? unknown.prior().logDensity(value)
        : Double.NEGATIVE_INFINITY;
  }

  /** The nearest value that the parameter may take. */
  double allowed(int index, double value) {
    Unknown unknown = unknowns.get(index);
    return unknown.prior() instanceof Prior.Fixed fixed
        ? fixed.value()
        : unknown.axis().value(unknown.axis().coordinate(value));
  }

  /**
   * A parameter whose logarithm has a normal prior, and which may lie a millionfold either side of
   * the median.
   */
  static Unknown positive(String name, double median, double sd) {
    return new Unknown(
        name,
        new Axis.Arc(1e-6 * median, 1e6 * median, true, 2),
        new Prior.LogNormal(Math.log(median), sd),
        List.of(median));
  }
}
