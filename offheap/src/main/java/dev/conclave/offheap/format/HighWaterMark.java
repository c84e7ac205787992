package dev.conclave.offheap.format;

import dev.conclave.core.register.CasRegisters;

/** A register that any member may raise, and that never falls. */
public final class HighWaterMark {
    private HighWaterMark() {}

    /** Raises the register to at least {@code value}. */
    public static void raise(CasRegisters registers, int index, long value) {
        long seen = registers.read(index);
        while (seen < value && !registers.compareAndSet(index, seen, value)) {
            seen = registers.read(index);
        }
    }
}
