/** Micrometer meters for a member. This package needs {@code micrometer-core}, which the rest of Conclave does not. */
@NullMarked
package dev.conclave.metrics;

import org.jspecify.annotations.NullMarked;
