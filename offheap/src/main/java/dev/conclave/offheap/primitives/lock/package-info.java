/** Named locks and leases: core's lock protocol in an entry of the names table, with tokens and waiting around it. */
@NullMarked
package dev.conclave.offheap.primitives.lock;

import org.jspecify.annotations.NullMarked;
