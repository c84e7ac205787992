/**
 * The command line of {@code conclave.jar}: its syntax, and the way to each command. The library's jar leaves it out.
 */
@NullMarked
package dev.conclave.offheap.tools.cli;

import org.jspecify.annotations.NullMarked;
