/** Pausing and class initialisation, done so that nothing in the surrounding JVM can stall or break them. */
@NullMarked
package dev.conclave.offheap.runtime;

import org.jspecify.annotations.NullMarked;
