/**
 * Who is in a domain, and who is alive.
 *
 * <p>A member shows two signs of life before it takes a slot: it locks a byte of the members file, and it listens on a
 * Unix domain socket. The kernel ends both at death and neither under SIGSTOP, in any PID namespace. One alone would
 * not do: a JVM loses its file locks when any of its code closes that file, and a socket's file can be deleted. A
 * member found dead is <em>buried</em>: its slot is freed, and from then on a register read is enough to know.
 */
@NullMarked
package dev.conclave.membership;

import org.jspecify.annotations.NullMarked;
