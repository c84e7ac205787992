/** Measures Conclave beside its peers, and writes the figures into the pages. */
@NullMarked
package dev.conclave.benchmarks;

import org.jspecify.annotations.NullMarked;
