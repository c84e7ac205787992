/** The read-only view of a domain, for members and onlookers alike. */
@NullMarked
package dev.conclave.offheap.primitives.status;

import org.jspecify.annotations.NullMarked;
