package io.hawkwatch.streams;

import java.util.function.LongSupplier;

/** What the tasks of one instance have in common. */
record Shared(
    ServiceSettings settings,
    Roster roster,
    Workers workers,
    ServiceMeters meters,
    LongSupplier nanoTime) {}
