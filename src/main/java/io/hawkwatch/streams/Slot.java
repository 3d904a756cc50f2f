package io.hawkwatch.streams;

import org.jspecify.annotations.Nullable;

/** What a task knows about one of its streams, whether or not the monitor is in memory. */
final class Slot {
  final String stream;
  final Pace pace = new Pace();
  final Allowance allowance;
  @Nullable Watched watched;

  /** Wall time of the last record, as saved; zero until a record has been taken. */
  long lastRecordMillis;

  boolean heardThisRound;
  int unsavedRounds;

  /** When its monitor last failed; zero if it has not. */
  long failedNanos;

  Slot(String stream, long lastRecordMillis, Workers workers) {
    allowance = new Allowance(pace, workers);
    this.stream = stream;
    this.lastRecordMillis = lastRecordMillis;
  }
}
