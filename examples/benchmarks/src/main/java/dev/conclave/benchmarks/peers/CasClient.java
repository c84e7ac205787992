package dev.conclave.benchmarks.peers;

import java.util.concurrent.locks.LockSupport;

/** The floor for a lock between processes: one word, with no owner, token, reentry or recovery. */
final class CasClient implements Client {
    /** Waiters that sleep leave the cache line and the cores to the holder, which gives the most throughput. */
    private static final long SLEEP_NANOS = 200_000;

    private final MappedWords words;

    CasClient(MappedWords words) {
        this.words = words;
    }

    @Override
    public void lock() {
        while (!words.compareAndSet(0, 0, 1)) {
            LockSupport.parkNanos(SLEEP_NANOS);
        }
    }

    @Override
    public void unlock() {
        words.setRelease(0, 0);
    }

    @Override
    public void close() {}
}
