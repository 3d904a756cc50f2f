/**
 * Shows the service to people and to Prometheus: the live page, the JSON API, metrics and health.
 * Everything here only reads.
 */
@NullMarked
package io.hawkwatch.web;

import org.jspecify.annotations.NullMarked;
