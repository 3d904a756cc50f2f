package io.hawkwatch.event;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Says that the feed was alive at {@code time}.
 *
 * @param since when given, the feed has sent every event from then to {@code time}, so gaps
 *     detected in that span are retracted
 */
public record Heartbeat(Instant time, @Nullable Instant since) implements Input {}
