/** The checks of arguments that the algorithms share. It is internal, and not exported. */
@NullMarked
package dev.conclave.core.argument;

import org.jspecify.annotations.NullMarked;
