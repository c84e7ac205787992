/** Puts the parts together into a {@link dev.conclave.Conclave}, over files or over the heap. */
@NullMarked
package dev.conclave.offheap.engine;

import org.jspecify.annotations.NullMarked;
