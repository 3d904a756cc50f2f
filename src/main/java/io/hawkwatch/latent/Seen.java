package io.hawkwatch.latent;

import io.hawkwatch.marked.Mark;
import io.hawkwatch.marked.Node;
import io.hawkwatch.marked.Occurrence;
import java.util.stream.IntStream;

/**
 * An event of the data, as against an imputed one. Its mark's jumps belong to the chain, which
 * fills in those that were not given.
 */
final class Seen extends Node {
  final Mark given;

  Seen(Occurrence event, int jumps) {
    super(
        event.time(),
        jumps == 0
            ? event.mark()
            : event
                .mark()
                .withJumps(IntStream.range(0, jumps).mapToDouble(event.mark()::jump).toArray()),
        event.count());
    given = event.mark();
  }
}
