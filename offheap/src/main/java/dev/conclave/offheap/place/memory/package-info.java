/** A domain on the heap, for the members of one JVM. */
@NullMarked
package dev.conclave.offheap.place.memory;

import org.jspecify.annotations.NullMarked;
