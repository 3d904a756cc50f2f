package io.hawkwatch.feed;

import io.hawkwatch.event.BadInputException;
import org.jspecify.annotations.Nullable;

/** A fault that stops the whole file, because going on could misread it. */
final class Unreadable extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final long line;

  Unreadable(long line, @Nullable String message) {
    super(message);
    this.line = line;
  }

  BadInputException in(String name) {
    return new BadInputException(
        name + (line > 0 ? " line " + line : "") + ": " + getMessage(), this);
  }
}
