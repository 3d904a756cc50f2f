/**
 * Runs the monitors on Kafka: the topology, its stores, the refit workers and the embedded broker.
 * It is the only package that knows Kafka.
 */
@NullMarked
package io.hawkwatch.streams;

import org.jspecify.annotations.NullMarked;
