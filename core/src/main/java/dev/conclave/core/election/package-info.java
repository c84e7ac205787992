/**
 * One-shot leader election and test-and-set from reads and writes, after Giakkoupis, Helmi, Higham and Woelfel, "An
 * O(√n) Space Bound for Obstruction-Free Leader Election" (DISC 2013). Start at {@link
 * dev.conclave.core.election.TestAndSet}.
 */
@NullMarked
package dev.conclave.core.election;

import org.jspecify.annotations.NullMarked;
