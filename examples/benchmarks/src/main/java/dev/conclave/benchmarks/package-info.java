/** Measures Conclave beside its peers, and writes docs/performance.md. */
@NullMarked
package dev.conclave.benchmarks;

import org.jspecify.annotations.NullMarked;
