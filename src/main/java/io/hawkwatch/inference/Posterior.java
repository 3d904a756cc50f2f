package io.hawkwatch.inference;

import io.hawkwatch.event.Interval;
import io.hawkwatch.model.Hawkes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What is kept of a fit: enough to forecast, attribute and start the next one.
 *
 * @param mode the parameter values at the mode
 * @param draws rows of parameter values, in {@link Model}'s order
 */
public record Posterior(Frame frame, double[] mode, double[][] draws, List<Gap> gaps) {

  /** A gap with its imputed events under each draw. */
  public record Gap(Interval span, List<Imputed> draws) {}

  /** The process under each draw. */
  public List<Hawkes> processes() {
    Model model = new Model(frame, Map.of());
    return Arrays.stream(draws).map(model::process).toList();
  }
}
