package io.hawkwatch.event;

/** Input that cannot be used. The message is for the user, and names the cause and the fix. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
