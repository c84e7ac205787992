package dev.conclave.benchmarks.suites;

import java.util.concurrent.locks.LockSupport;

/** Sleeps for less than a millisecond too, which {@link Thread#sleep} does not on Java 17. */
final class Sleep {
    private Sleep() {}

    static void forNanos(long nanos) {
        until(System.nanoTime() + nanos);
    }

    /** Parks again after an early return, or a permit that a lock left behind would shorten that lock's work. */
    static void until(long deadline) {
        for (long left = deadline - System.nanoTime(); left > 0; left = deadline - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }
}
