package io.hawkwatch.event;

/**
 * A span in which only the larger events were recorded.
 *
 * @param level the smallest excess magnitude that was; a window holds no smaller event in the span
 */
public record PartialGap(Interval span, double level) {}
