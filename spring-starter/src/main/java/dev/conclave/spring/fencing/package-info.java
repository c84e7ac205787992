/** Carries a guarded call's token and term to the code on its thread. It is internal. */
@NullMarked
package dev.conclave.spring.fencing;

import org.jspecify.annotations.NullMarked;
