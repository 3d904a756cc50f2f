package io.hawkwatch.feed.poll;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** The wall clock and waiting, so that a test can play a month of polls in seconds. */
interface PollClock {
  PollClock SYSTEM =
      new PollClock() {
        @Override
        public Instant now() {
          return Instant.now().truncatedTo(ChronoUnit.MILLIS);
        }

        @Override
        public void sleep(Duration span) throws InterruptedException {
          Thread.sleep(Math.max(0, span.toMillis()));
        }
      };

  Instant now();

  void sleep(Duration span) throws InterruptedException;
}
