/**
 * One stream's state machine: its window, clock, gaps, alerts and when to refit. It knows no Kafka,
 * files, threads or wall clock, so the service and replay run the same code.
 */
@NullMarked
package io.hawkwatch.monitor;

import org.jspecify.annotations.NullMarked;
