/** A domain's directory and files: creating them atomically, refusing those that are not ours, and mapping them. */
@NullMarked
package dev.conclave.offheap.place.host.file;

import org.jspecify.annotations.NullMarked;
