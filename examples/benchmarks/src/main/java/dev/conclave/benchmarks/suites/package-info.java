/** The timed suites, with the JMH benchmarks and the programs that they fork. */
@NullMarked
package dev.conclave.benchmarks.suites;

import org.jspecify.annotations.NullMarked;
