/** Puts the annotations into force, and refuses a use that would protect nothing. It is internal. */
@NullMarked
package dev.conclave.spring.guard;

import org.jspecify.annotations.NullMarked;
