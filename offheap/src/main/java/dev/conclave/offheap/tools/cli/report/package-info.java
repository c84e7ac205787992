/** The commands {@code status} and {@code watch}, which look at domains without joining them. */
@NullMarked
package dev.conclave.offheap.tools.cli.report;

import org.jspecify.annotations.NullMarked;
