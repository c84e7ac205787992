/** Checks, parses and quotes what users pass in, alike for all of Conclave's modules. It is not part of the API. */
@NullMarked
package dev.conclave.core.argument;

import org.jspecify.annotations.NullMarked;
