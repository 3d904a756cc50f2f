package io.hawkwatch.forecast;

import io.hawkwatch.inference.Model;
import io.hawkwatch.inference.Posterior;
import io.hawkwatch.inference.Structure;
import io.hawkwatch.latent.Composition;
import io.hawkwatch.marked.MarkedHawkes;
import io.hawkwatch.model.Background;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.model.HawkesDraws;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The process under each of a posterior's draws, built once; immutable.
 *
 * @param plain empty if the model has latent parents
 * @param marked empty unless it has
 */
public record Processes(Posterior posterior, List<Hawkes> plain, List<MarkedHawkes> marked) {
  public static Processes of(Posterior posterior) {
    return of(posterior, posterior.draws());
  }

  /** Only the process at the posterior's mode. */
  public static Processes atMode(Posterior posterior) {
    return of(posterior, new double[][] {posterior.mode()});
  }

  /** The first draw's rate of observed immigrants. */
  public Background background() {
    return marked.isEmpty() ? plain.get(0).background() : marked.get(0).background();
  }

  /** The names of the categories; empty unless the model is multivariate. */
  public List<String> categories() {
    Structure structure = posterior.frame().structure();
    return structure == null ? List.of() : structure.categories();
  }

  Strands strands(double time) {
    return marked.isEmpty()
        ? new PlainStrands(new HawkesDraws(plain))
        : new MarkedStrands(
            marked.stream()
                .map(process -> new MarkedStrand(process, time - posterior.frame().span().from())));
  }

  private static Processes of(Posterior posterior, double[][] draws) {
    return posterior.frame().structure() == null
        ? new Processes(
            posterior,
            Arrays.stream(draws).map(new Model(posterior.frame(), Map.of())::process).toList(),
            List.of())
        : new Processes(
            posterior,
            List.of(),
            Arrays.stream(draws).map(new Composition(posterior.frame())::process).toList());
  }
}
