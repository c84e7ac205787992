/** Joins the application's elections when it starts, and leaves them when its work has ended. It is internal. */
@NullMarked
package dev.conclave.spring.leadership;

import org.jspecify.annotations.NullMarked;
