/** Assembles the starter's beans from the other packages. It is internal. */
@NullMarked
package dev.conclave.spring.autoconfigure;

import org.jspecify.annotations.NullMarked;
