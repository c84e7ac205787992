/** The entry points of {@code conclave.jar}, and the Java agent. The library's own jar leaves this package out. */
@NullMarked
package dev.conclave.offheap.tools.agent;

import org.jspecify.annotations.NullMarked;
