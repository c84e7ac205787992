/**
 * Who is in a domain. A member takes a slot, and keeps it until it leaves or is found dead. Whoever finds it dead
 * <em>evicts</em> it: the slot is freed, and from then on a register read is enough to know.
 */
@NullMarked
package dev.conclave.offheap.members;

import org.jspecify.annotations.NullMarked;
