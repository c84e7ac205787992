/** Frees the names that dead writers, holders of permits and runners keep. */
@NullMarked
package dev.conclave.offheap.primitives.forget;

import org.jspecify.annotations.NullMarked;
