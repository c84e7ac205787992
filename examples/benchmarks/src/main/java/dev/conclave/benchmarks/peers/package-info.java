/** Conclave and its alternatives behind one interface, each with its configuration. */
@NullMarked
package dev.conclave.benchmarks.peers;

import org.jspecify.annotations.NullMarked;
