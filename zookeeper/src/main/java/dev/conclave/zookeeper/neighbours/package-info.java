/** Ends a dead process's session at once, where a member on the same host can prove its death. */
@NullMarked
package dev.conclave.zookeeper.neighbours;

import org.jspecify.annotations.NullMarked;
