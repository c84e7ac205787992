/** Waits that go in steps, so that a thread or a future can make them, and the holds that they end in. */
@NullMarked
package dev.conclave.offheap.primitives.hold;

import org.jspecify.annotations.NullMarked;
