package io.hawkwatch.api;

import io.hawkwatch.event.BadInputException;
import java.util.function.Supplier;

/** Keeps the internal exception for bad input out of the API. */
final class Refusals {
  private Refusals() {}

  static <T> T translated(Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }
}
