/** Rabin's choice coordination over one mapped file in each of several directories. */
@NullMarked
package dev.conclave.offheap.choice;

import org.jspecify.annotations.NullMarked;
