/**
 * The demo's simulated feeds, which run on for ever. A script gives them a main shock, an outage
 * and a surge, so that every kind of alert is soon seen.
 */
@NullMarked
package io.hawkwatch.feed.demo;

import org.jspecify.annotations.NullMarked;
