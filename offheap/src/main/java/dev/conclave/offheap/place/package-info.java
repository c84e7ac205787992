/**
 * What a member needs from its surroundings: registers, proof of a peer's death, and a way to wake a peer. All above this
 * package runs unchanged on a host's files and on the heap.
 */
@NullMarked
package dev.conclave.offheap.place;

import org.jspecify.annotations.NullMarked;
