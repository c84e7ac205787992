/** Checks the text that users pass in, and makes it safe to show. */
@NullMarked
package dev.conclave.text;

import org.jspecify.annotations.NullMarked;
