/** Makes a lock's name from a call's arguments. It is internal. */
@NullMarked
package dev.conclave.spring.lockname;

import org.jspecify.annotations.NullMarked;
