/**
 * Brings events in from files and live feeds, and routes them to streams. Readers recognise the
 * format themselves, and refuse what they could misread.
 */
@NullMarked
package io.hawkwatch.feed;

import org.jspecify.annotations.NullMarked;
