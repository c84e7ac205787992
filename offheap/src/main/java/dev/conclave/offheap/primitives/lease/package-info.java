/** Named leases: a token and an expiry, changed under the lock of their entry. */
@NullMarked
package dev.conclave.offheap.primitives.lease;

import org.jspecify.annotations.NullMarked;
