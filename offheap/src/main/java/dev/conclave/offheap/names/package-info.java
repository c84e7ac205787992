/** The tables of names: which entry a name has, how idle entries are reclaimed, and who may pin one. */
@NullMarked
package dev.conclave.offheap.names;

import org.jspecify.annotations.NullMarked;
