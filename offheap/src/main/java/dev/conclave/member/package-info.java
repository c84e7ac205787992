/** Puts the parts together into a {@link dev.conclave.Conclave}. */
@NullMarked
package dev.conclave.member;

import org.jspecify.annotations.NullMarked;
