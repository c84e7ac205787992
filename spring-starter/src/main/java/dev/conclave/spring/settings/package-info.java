/** Reads the properties, opens the member that they describe, and explains what is wrong with them. It is internal. */
@NullMarked
package dev.conclave.spring.settings;

import org.jspecify.annotations.NullMarked;
