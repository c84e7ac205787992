/**
 * Runs real code one shared step at a time, under schedules that a test controls.
 *
 * <p>A process is suspended by unwinding its stack, and resumed by running it again on the results of its earlier
 * steps. So its code must be deterministic, and keep all that it shares, a test's own bookkeeping included, in
 * registers. The model is sequentially consistent.
 */
@NullMarked
package dev.conclave.core.explorer;

import org.jspecify.annotations.NullMarked;
