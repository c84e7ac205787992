/** Named elections: a register that names the leader, changed under the lock of the election's entry. */
@NullMarked
package dev.conclave.offheap.primitives.election;

import org.jspecify.annotations.NullMarked;
