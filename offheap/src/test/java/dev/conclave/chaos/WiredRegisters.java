package dev.conclave.chaos;

import dev.conclave.core.register.CasRegisters;
import java.util.BitSet;

/** The real registers, with a call before each step, and without those that a planted {@link Bug} makes dead. */
record WiredRegisters(CasRegisters real, Runnable beforeStep, BitSet dead) implements CasRegisters {
    @Override
    public long read(int index) {
        return step(index) ? real.read(index) : 0;
    }

    @Override
    public void write(int index, long value) {
        if (step(index)) {
            real.write(index, value);
        }
    }

    @Override
    public void writeRelease(int index, long value) {
        if (step(index)) {
            real.writeRelease(index, value);
        }
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        return !step(index) || real.compareAndSet(index, expected, value);
    }

    private boolean step(int index) {
        beforeStep.run();
        return !dead.get(index);
    }
}
