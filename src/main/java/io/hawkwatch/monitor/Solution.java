package io.hawkwatch.monitor;

import io.hawkwatch.inference.Diagnostics;
import io.hawkwatch.inference.Effort;
import io.hawkwatch.inference.Fit;
import io.hawkwatch.inference.Posterior;
import io.hawkwatch.inference.Structure;
import io.hawkwatch.latent.LatentFit;
import io.hawkwatch.latent.MaximumLikelihood;
import io.hawkwatch.latent.Observations;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * A prepared window, fitted by the sampler that its model calls for.
 *
 * @param diagnostics those by which convergence is judged
 * @param maximumLikelihood null except for a whole file under the multivariate model
 */
record Solution(
    Fit fit,
    List<Diagnostics> diagnostics,
    boolean converged,
    @Nullable Map<String, Double> maximumLikelihood) {
  /**
   * Whether the posterior may be relied on. Chains with latent parents go on from one refit to the
   * next, so even a slowly mixing stretch of them is better than a stale posterior, though its
   * intervals are too narrow.
   */
  boolean usable() {
    return converged || fit.posterior().frame().structure() != null;
  }

  /**
   * Fits, from the snapshot's previous posterior if it has one.
   *
   * @throws BadInputException if a prior does not suit the model
   * @throws ArithmeticException if the posterior cannot be evaluated
   */
  static Solution of(
      Snapshot snapshot,
      Preparation prepared,
      Effort effort,
      UniformRandomProvider random,
      DoubleConsumer progress) {
    Posterior previous = snapshot.previous() == null ? null : snapshot.previous().posterior();
    Structure structure = prepared.choice().structure();
    if (structure == null) {
      Fit fit =
          Fit.of(
              prepared.problem(),
              previous == null || previous.frame().structure() != null ? null : previous,
              effort,
              random,
              progress);
      return new Solution(fit, fit.diagnostics(), fit.converged(), null);
    }
    Observations data = prepared.observations();
    Fit fit = LatentFit.of(data, previous, effort, random, progress);
    boolean compared =
        !structure.categories().isEmpty() && snapshot.whole() && effort.ess() > Effort.REFIT.ess();
    return new Solution(
        fit,
        LatentFit.mainDiagnostics(fit),
        LatentFit.converged(fit),
        compared ? MaximumLikelihood.of(data, fit.posterior()) : null);
  }
}
