package dev.conclave.offheap.place.memory;

import dev.conclave.ConclaveException;
import dev.conclave.core.register.CasRegisters;

/** One member's way to the registers. Once {@link #cutOff} has returned, the member changes none of them again. */
final class CrashableRegisters implements CasRegisters {
    private final CasRegisters registers;
    private boolean cutOff;

    CrashableRegisters(CasRegisters registers) {
        this.registers = registers;
    }

    synchronized void cutOff() {
        cutOff = true;
    }

    synchronized boolean isCutOff() {
        return cutOff;
    }

    @Override
    public long read(int index) {
        return registers.read(index);
    }

    @Override
    public synchronized void write(int index, long value) {
        check();
        registers.write(index, value);
    }

    @Override
    public synchronized boolean compareAndSet(int index, long expected, long value) {
        check();
        return registers.compareAndSet(index, expected, value);
    }

    private void check() {
        if (cutOff) {
            throw new ConclaveException("This member was crashed in the middle of a call.");
        }
    }
}
