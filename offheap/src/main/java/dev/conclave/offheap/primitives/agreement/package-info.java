/** Objects that are decided once, and stay until they are retired: test-and-set and consensus. */
@NullMarked
package dev.conclave.offheap.primitives.agreement;

import org.jspecify.annotations.NullMarked;
