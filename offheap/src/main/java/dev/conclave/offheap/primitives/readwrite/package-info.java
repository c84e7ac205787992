/** The read-write lock: a lock for the writers, and pins for the readers. */
@NullMarked
package dev.conclave.offheap.primitives.readwrite;

import org.jspecify.annotations.NullMarked;
