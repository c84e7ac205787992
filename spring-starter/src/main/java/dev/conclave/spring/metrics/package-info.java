/** The adapter for Micrometer. It is internal. */
@NullMarked
package dev.conclave.spring.metrics;

import org.jspecify.annotations.NullMarked;
