/** Turns figures into Markdown tables, verdicts and SVG plots. */
@NullMarked
package dev.conclave.benchmarks.report;

import org.jspecify.annotations.NullMarked;
