/** What tests can do to members of the engine {@code memory}. */
@NullMarked
package dev.conclave.memory;

import org.jspecify.annotations.NullMarked;
