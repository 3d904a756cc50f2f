/**
 * A Hawkes process as a composition of background, productivity and delay kernel. Its intensity and
 * likelihood take time linear in the number of events.
 */
@NullMarked
package io.hawkwatch.model;

import org.jspecify.annotations.NullMarked;
