package io.hawkwatch.monitor;

/**
 * Receives what a monitor produces, during the call that caused it. Must not call back into the
 * monitor.
 */
public interface Sink {
  void publish(Output output);

  /** At most one refit and one forecast are outstanding for a monitor at a time. */
  void request(Job job);
}
