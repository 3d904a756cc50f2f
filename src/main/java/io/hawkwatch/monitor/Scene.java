package io.hawkwatch.monitor;

import io.hawkwatch.forecast.Ensemble;
import io.hawkwatch.inference.Resolution;
import org.jspecify.annotations.Nullable;

/**
 * What the parts of a monitor share: its events, gaps, alerts and heartbeats, and the posterior in
 * use.
 */
final class Scene {
  static final String NO_POSTERIOR = "none";

  final String stream;
  final MonitorSettings settings;
  final Sink sink;
  final Catalogue catalogue = new Catalogue();
  final GapBook gaps;
  final AlertBook alerts;
  final Pulse pulse;

  /** The newest event or heartbeat that the clock has accepted; later events are held back. */
  double life = Double.NaN;

  /** Wall time, in days, that has passed idle since then. */
  double idle;

  @Nullable Tracker tracker;

  Scene(String stream, MonitorSettings settings, Sink sink) {
    this.stream = stream;
    this.settings = settings;
    this.sink = sink;
    gaps = new GapBook(stream, sink);
    alerts = new AlertBook(stream, sink);
    pulse = new Pulse(settings.heartbeatInterval());
  }

  @Nullable Belief belief() {
    return tracker == null ? null : tracker.lens.belief;
  }

  double clock() {
    return life + idle;
  }

  Missing missing() {
    Belief belief = belief();
    return gaps.missing(belief == null ? Resolution.EXACT : belief.resolution());
  }

  AlertBook.Moment moment(double time) {
    Belief belief = belief();
    return belief == null
        ? new AlertBook.Moment(time, NO_POSTERIOR, true, catalogue.total())
        : new AlertBook.Moment(
            time, belief.record().id(), belief.record().provisional(), catalogue.total());
  }

  /**
   * An ensemble of the caller's own, at {@code time} and with no later event. Rebuilding one for
   * the past takes a few milliseconds.
   */
  Ensemble ensembleAt(Tracker tracker, double time) {
    if (time < life) {
      return tracker.lens.ensembleAfter(time, catalogue.archive(), catalogue.upTo(time), missing());
    }
    Ensemble ensemble = tracker.ensemble().copy();
    ensemble.advance(time, missing().spans());
    return ensemble;
  }
}
