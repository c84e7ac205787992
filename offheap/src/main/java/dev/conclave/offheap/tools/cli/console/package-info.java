/** What the commands and the agent share: reading what an operator typed, and answering in messages and exit codes. */
@NullMarked
package dev.conclave.offheap.tools.cli.console;

import org.jspecify.annotations.NullMarked;
