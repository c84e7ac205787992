package dev.conclave.core.consensus;

import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.HeapRegisters;

/** Counts the steps of each kind that pass through it. */
final class CountingRegisters implements CasRegisters {
    private final CasRegisters registers;

    int reads;
    int writes;
    int swaps;

    CountingRegisters(int size) {
        this(new HeapRegisters(size));
    }

    CountingRegisters(CasRegisters registers) {
        this.registers = registers;
    }

    @Override
    public long read(int index) {
        reads++;
        return registers.read(index);
    }

    @Override
    public void write(int index, long value) {
        writes++;
        registers.write(index, value);
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        swaps++;
        return registers.compareAndSet(index, expected, value);
    }
}
