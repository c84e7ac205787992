/**
 * One-shot consensus: the solo-fast algorithm of Capdevielle, Johnen, Kuznetsov and Milani, and randomized consensus
 * over the shared coin of Aspnes and Waarts. Start at {@link dev.conclave.core.consensus.Agreement}.
 */
@NullMarked
package dev.conclave.core.consensus;

import org.jspecify.annotations.NullMarked;
