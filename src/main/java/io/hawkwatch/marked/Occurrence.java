package io.hawkwatch.marked;

/** An event as a model sees it, or {@code count} merged ones. */
public record Occurrence(double time, Mark mark, double count) {}
