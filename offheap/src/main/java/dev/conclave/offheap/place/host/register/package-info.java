/**
 * Registers over a mapped buffer, through either of two back ends.
 *
 * <p>Nothing here unmaps. The garbage collector does, once no thread can reach the buffer, so no late call can touch
 * unmapped memory and no access needs a guard.
 */
@NullMarked
package dev.conclave.offheap.place.host.register;

import org.jspecify.annotations.NullMarked;
