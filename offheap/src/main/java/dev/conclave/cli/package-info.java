/** The command line of {@code conclave.jar}, and what the agent shares with it. The library's own jar leaves it out. */
@NullMarked
package dev.conclave.cli;

import org.jspecify.annotations.NullMarked;
