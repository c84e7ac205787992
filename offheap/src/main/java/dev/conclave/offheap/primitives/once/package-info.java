/** Run-once: a lock for the runner, and a mark that says how the last run ended. */
@NullMarked
package dev.conclave.offheap.primitives.once;

import org.jspecify.annotations.NullMarked;
