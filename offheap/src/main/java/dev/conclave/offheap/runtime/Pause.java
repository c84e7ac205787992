package dev.conclave.offheap.runtime;

import java.util.concurrent.locks.LockSupport;

/** A short sleep inside a loop that must go on whether or not its thread is interrupted. */
public final class Pause {
    private Pause() {}

    /** Sleeps for up to {@code nanos}, and keeps the interrupt status. */
    public static void uninterruptibly(long nanos) {
        boolean interrupted = Thread.interrupted();
        LockSupport.parkNanos(nanos);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
