/** The command {@code run}, which holds a lock or a leadership for as long as another program runs. */
@NullMarked
package dev.conclave.offheap.tools.cli.run;

import org.jspecify.annotations.NullMarked;
