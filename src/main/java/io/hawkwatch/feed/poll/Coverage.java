package io.hawkwatch.feed.poll;

import java.time.Instant;

/** The latest unbroken span for which every listed event has been published and acknowledged. */
record Coverage(Instant from, Instant to) {}
