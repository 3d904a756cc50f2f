package io.hawkwatch.event;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Withdraws the event with this id.
 *
 * @param updated when given, revisions of the event dated at or before it are ignored
 */
public record Deletion(String id, @Nullable Instant updated) implements Input {}
