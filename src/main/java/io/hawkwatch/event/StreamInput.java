package io.hawkwatch.event;

/** An input with the name of the stream that it belongs to. */
public record StreamInput(String stream, Input input) {
  public static final String DEFAULT_STREAM = "default";
}
