/** What every suite needs: scratch directories, servers, forked JVMs, JMH and percentiles. */
@NullMarked
package dev.conclave.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
