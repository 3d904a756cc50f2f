package io.hawkwatch.streams;

import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

/** What the tasks of one instance have in common. */
record Shared(
    ServiceSettings settings,
    Roster roster,
    Executor workers,
    ServiceMeters meters,
    LongSupplier nanoTime) {}
