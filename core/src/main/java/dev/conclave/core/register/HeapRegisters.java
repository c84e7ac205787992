package dev.conclave.core.register;

import java.util.concurrent.atomic.AtomicLongArray;

/** Registers on the heap, for running the algorithms between the threads of one JVM. */
public final class HeapRegisters implements CasRegisters {
    private final AtomicLongArray values;

    /** Creates {@code size} registers, all zero. */
    public HeapRegisters(int size) {
        values = new AtomicLongArray(size);
    }

    @Override
    public long read(int index) {
        return values.get(index);
    }

    @Override
    public void write(int index, long value) {
        values.set(index, value);
    }

    @Override
    public void writeRelease(int index, long value) {
        values.setRelease(index, value);
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        return values.compareAndSet(index, expected, value);
    }
}
