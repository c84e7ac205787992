package dev.conclave.benchmarks.peers;

import java.util.concurrent.locks.Lock;

/** A peer that offers a {@link Lock}. */
class LockClient implements Client {
    private final Lock lock;
    private final Runnable disconnect;

    LockClient(Lock lock, Runnable disconnect) {
        this.lock = lock;
        this.disconnect = disconnect;
    }

    @Override
    public final void lock() {
        lock.lock();
    }

    @Override
    public final void unlock() {
        lock.unlock();
    }

    @Override
    public final void close() {
        disconnect.run();
    }
}
