/** Small programs that use only the public API. */
@NullMarked
package dev.conclave.examples;

import org.jspecify.annotations.NullMarked;
