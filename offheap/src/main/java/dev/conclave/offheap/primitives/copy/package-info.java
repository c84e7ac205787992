/** Carries a domain's objects over to registers of another size. */
@NullMarked
package dev.conclave.offheap.primitives.copy;

import org.jspecify.annotations.NullMarked;
