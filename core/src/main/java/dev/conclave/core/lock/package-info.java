/**
 * A reusable, crash-tolerant lock built from one-shot test-and-set objects, with reads and writes only. It is internal:
 * only the module {@code dev.conclave} may use it.
 */
@NullMarked
package dev.conclave.core.lock;

import org.jspecify.annotations.NullMarked;
