package dev.conclave.crash;

import static dev.conclave.testing.Child.PATIENCE;

import dev.conclave.core.register.CasRegisters;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** One member's registers. They count its steps, and refuse every step from a chosen one on, whichever thread takes it. */
final class Tripwire implements CasRegisters {
    static final int NEVER = Integer.MAX_VALUE;

    /** Unwinds a call. No handler on the way can write a register, so they stay as a killed process leaves them. */
    @SuppressWarnings("serial")
    static final class Tripped extends RuntimeException {
        Tripped() {
            super(null, null, false, false);
        }
    }

    private final Thread driver = Thread.currentThread();

    private CasRegisters registers;
    private int steps;
    private int tripAt = NEVER;
    private int pauseAt = NEVER;
    private Runnable duringPause;
    private long deadline;
    private boolean armed;
    private volatile boolean tripped;

    Tripwire over(CasRegisters real) {
        registers = real;
        return this;
    }

    /** Counts steps from zero. Before step {@code pauseAt}, the driving thread runs {@code duringPause}. */
    synchronized void arm(int tripAt, int pauseAt, Runnable duringPause) {
        this.steps = 0;
        this.tripAt = tripAt;
        this.pauseAt = pauseAt;
        this.duringPause = duringPause;
        this.deadline = System.nanoTime() + PATIENCE.toNanos();
        this.armed = true;
    }

    /** Returns how many steps were taken. */
    synchronized int disarm() {
        armed = false;
        return steps;
    }

    boolean hasTripped() {
        return tripped;
    }

    /** Waits for what the member's background threads bring about. */
    void awaitUnlessTripped(BooleanSupplier condition, String otherwise) {
        long start = System.nanoTime();
        while (!tripped && !condition.getAsBoolean()) {
            Model.require(System.nanoTime() - start < PATIENCE.toNanos(), "No recovery: " + otherwise);
            LockSupport.parkNanos(20_000);
        }
    }

    private void step() {
        if (count()) {
            duringPause.run();
        }
    }

    /** Tells whether to pause. */
    private synchronized boolean count() {
        if (tripped || (armed && steps == tripAt)) {
            tripped = true;
            throw new Tripped();
        }
        if (!armed) {
            return false;
        }
        int step = steps++;
        if (Thread.currentThread() != driver) {
            return false;
        }
        if (step % 64 == 63 && System.nanoTime() - deadline > 0) {
            armed = false;
            throw new AssertionError("No recovery: the call does not end");
        }
        return step == pauseAt;
    }

    @Override
    public long read(int index) {
        step();
        return registers.read(index);
    }

    @Override
    public void write(int index, long value) {
        step();
        registers.write(index, value);
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        step();
        return registers.compareAndSet(index, expected, value);
    }
}
