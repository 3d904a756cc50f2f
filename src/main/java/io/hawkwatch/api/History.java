package io.hawkwatch.api;

import io.hawkwatch.event.DeclaredGap;
import io.hawkwatch.event.Input;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What was observed: events in any order, the span to fit, and its gaps. Immutable. */
public final class History {
  final List<Input> inputs;
  final @Nullable Instant from;
  final @Nullable Instant to;

  private History(List<Input> inputs, @Nullable Instant from, @Nullable Instant to) {
    if (from != null && to != null && !from.isBefore(to)) {
      throw new IllegalArgumentException(
          "from " + from + " is not before to " + to + ". Swap or correct them.");
    }
    this.inputs = inputs;
    this.from = from;
    this.to = to;
  }

  /** Observed from the first event to the last, with no gaps. */
  public static History of(Collection<Event> events) {
    return new History(events.stream().<Input>map(event -> event.inner).toList(), null, null);
  }

  /** Fits from this time. Earlier events still excite. */
  public History from(Instant time) {
    return new History(inputs, time, to);
  }

  /** Observed up to this time. Later events are left out. */
  public History to(Instant time) {
    return new History(inputs, from, time);
  }

  /** Adds a span whose events are missing, and are imputed. */
  public History withGap(Instant start, Instant end) {
    DeclaredGap gap = Refusals.translated(() -> new DeclaredGap(start, end));
    return new History(Stream.concat(inputs.stream(), Stream.of(gap)).toList(), from, to);
  }
}
