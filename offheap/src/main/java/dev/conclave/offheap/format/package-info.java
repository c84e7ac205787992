/**
 * Where everything is in the register file. Offsets count 64-bit registers unless they say bytes. Any change here is a
 * change of format: it needs a new {@link dev.conclave.offheap.format.Header#VERSION}, and old files must still open.
 */
@NullMarked
package dev.conclave.offheap.format;

import org.jspecify.annotations.NullMarked;
