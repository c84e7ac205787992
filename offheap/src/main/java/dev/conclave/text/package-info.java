/** Checks the text that users pass in, makes it safe to show, and logs it. */
@NullMarked
package dev.conclave.text;

import org.jspecify.annotations.NullMarked;
