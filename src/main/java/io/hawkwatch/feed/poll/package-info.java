/**
 * Follows a live earthquake feed or FDSN event service. Each poll is compared with what was already
 * published, and only the difference is sent.
 */
@NullMarked
package io.hawkwatch.feed.poll;

import org.jspecify.annotations.NullMarked;
