/** The name directory: which entry of a table a name has, how idle entries are reclaimed, and who may pin one. */
@NullMarked
package dev.conclave.directory;

import org.jspecify.annotations.NullMarked;
