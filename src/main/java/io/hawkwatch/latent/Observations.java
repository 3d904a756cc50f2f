package io.hawkwatch.latent;

import io.hawkwatch.inference.Problem;
import io.hawkwatch.marked.Occurrence;
import java.util.List;

/**
 * What a fit with latent parents is given.
 *
 * @param problem its frame has a {@link Structure}
 * @param history earlier events, which only excite, in time order
 * @param events those to explain, in time order
 */
public record Observations(Problem problem, List<Occurrence> history, List<Occurrence> events) {}
