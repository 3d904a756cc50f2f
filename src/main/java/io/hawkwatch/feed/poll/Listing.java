package io.hawkwatch.feed.poll;

import java.time.Instant;

/** A reply that claims to list every event after {@code from} and up to {@code to}. */
record Listing(Reply reply, Instant from, Instant to) {
  boolean covers(Instant time) {
    return time.isAfter(from) && !time.isAfter(to);
  }
}
