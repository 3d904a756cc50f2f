package io.hawkwatch.feed;

/**
 * A record that was skipped.
 *
 * @param line where it starts, from 1
 * @param text the record, or its start
 */
public record BadRow(long line, String reason, String text) {}
