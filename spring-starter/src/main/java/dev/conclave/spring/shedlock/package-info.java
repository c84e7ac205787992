/** The adapter for ShedLock. It is internal. */
@NullMarked
package dev.conclave.spring.shedlock;

import org.jspecify.annotations.NullMarked;
