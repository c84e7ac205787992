/**
 * A domain in a directory of one host.
 *
 * <p>A member shows two signs of life before it takes a slot: it locks a byte of the members file, and it listens on a
 * Unix domain socket. The kernel ends both at death and neither under SIGSTOP, in any PID namespace. One alone would
 * not do: a JVM loses its file locks when any of its code closes that file, and a socket's file can be deleted.
 */
@NullMarked
package dev.conclave.offheap.place.host;

import org.jspecify.annotations.NullMarked;
