/** What {@code /proc} shows of processes and mounts. */
@NullMarked
package dev.conclave.offheap.place.host.process;

import org.jspecify.annotations.NullMarked;
