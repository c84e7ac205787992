/**
 * Locks, leader election and agreement between JVMs. Start at {@link dev.conclave.Conclave}.
 *
 * <p>Every handle is safe for use by any thread. A null argument throws {@link java.lang.NullPointerException}.
 */
@NullMarked
package dev.conclave;

import org.jspecify.annotations.NullMarked;
