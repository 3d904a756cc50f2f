/**
 * Every setting, defined once, and where its value comes from. A flag wins over a variable, a
 * variable over the YAML file, and the file over the default.
 */
@NullMarked
package io.hawkwatch.cli.settings;

import org.jspecify.annotations.NullMarked;
