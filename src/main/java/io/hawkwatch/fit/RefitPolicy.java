package io.hawkwatch.fit;

import io.hawkwatch.event.Days;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Decides when a stream is refitted, in the service, a replay and a backtest. */
public final class RefitPolicy {
  private static final int TINY_WINDOW = 20;
  private static final int SMALL_WINDOW = 1000;
  private static final int FIRST_EARLY_BATCH = 60;

  private final MonitorSettings settings;
  private int changes;
  private int size;
  private int earlyBatch = Integer.MAX_VALUE;
  private double fittedTo = Double.NaN;
  private boolean hurried;

  public RefitPolicy(MonitorSettings settings) {
    this.settings = settings;
  }

  /** Carries on from a model that was fitted earlier. */
  public void resume(FittedModel model) {
    size = model.record().events();
    fittedTo = model.posterior().context().span().to();
  }

  /** Counts events that were added, revised or deleted. */
  public void changed(int events) {
    changes += events;
  }

  /** The changes since the last refit began. */
  public int changes() {
    return changes;
  }

  /**
   * Calls for a refit now. After a spike, more follow: after 60 events, then four times as many.
   */
  public void hurry(boolean spike) {
    hurried = true;
    earlyBatch = spike ? FIRST_EARLY_BATCH : earlyBatch;
  }

  public boolean hurried() {
    return hurried;
  }

  /** Whether an alert, new events or elapsed time calls for a refit. */
  public boolean due(double now, @Nullable FittedModel model) {
    return hurried
        || changes >= Math.min(earlyBatch, batch())
        || (now - fittedTo >= interval(model) && now > fittedTo);
  }

  /**
   * Whether a refit was called for, or is one of those that follow a spike. So is that of a new
   * stream whose events have doubled, since its posterior is too rough to keep.
   */
  public boolean urgent() {
    return hurried
        || changes >= earlyBatch
        || (size < Math.min(SMALL_WINDOW, settings.windowEvents()) && changes >= size);
  }

  /** A refit has begun on this many events up to {@code now}. */
  public void started(double now, int events) {
    if (changes >= earlyBatch) {
      earlyBatch = 4 * earlyBatch < SMALL_WINDOW ? 4 * earlyBatch : Integer.MAX_VALUE;
    }
    changes = 0;
    size = Math.min(events, settings.windowEvents());
    fittedTo = now;
    hurried = false;
  }

  /**
   * As many changes as a tiny window holds, a quarter of a small window, or a sixth of a large one.
   */
  private int batch() {
    return Math.max(
        2,
        size < TINY_WINDOW
            ? size
            : size < SMALL_WINDOW ? size / 4 : Math.max(SMALL_WINDOW / 4, size / 6));
  }

  /** By default, a quarter of the fitted span. */
  private double interval(@Nullable FittedModel model) {
    Duration chosen = settings.refitInterval();
    if (chosen != null) {
      return Days.of(chosen);
    }
    return model == null || model.record().events() < TINY_WINDOW
        ? Double.POSITIVE_INFINITY
        : model.posterior().context().span().length() / 4;
  }
}
