package io.hawkwatch.cli;

/** A foreseen failure that is not the input's fault. The message names the cause and the fix. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  Failure(String message) {
    super(message);
  }

  Failure(String message, Throwable cause) {
    super(message, cause);
  }
}
