/** The commands that change a domain: {@code resize}, {@code delete} and {@code forget}. */
@NullMarked
package dev.conclave.offheap.tools.cli.upkeep;

import org.jspecify.annotations.NullMarked;
