/** The semaphore: a lock for each permit, and an entry in which its users agree on how many there are. */
@NullMarked
package dev.conclave.offheap.primitives.semaphore;

import org.jspecify.annotations.NullMarked;
