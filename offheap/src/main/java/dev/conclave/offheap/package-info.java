/**
 * The engines {@code host} and {@code memory}. None of this is API. Each package uses only those below it:
 *
 * <pre>
 *   tools        the command line and the agent
 *   engine       assembles a member; its background thread; closing
 *   primitives   lock, election, lease, agreement, and the status of them all
 *   names        the table from names to entries
 *   members      slots: who is in the domain
 *   place        where the registers are, how death is known, and how a peer is woken
 *   format       the layout of the registers
 * </pre>
 *
 * Beside them stand {@code choice}, which needs no domain, and {@code runtime}, which all may use.
 */
@NullMarked
package dev.conclave.offheap;

import org.jspecify.annotations.NullMarked;
