package dev.conclave.benchmarks.peers;

import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;

/** Lets threads share a lock that belongs to a whole process, as a {@code FileLock} does. */
final class GatedClient implements Client {
    private final ReentrantLock gate = new ReentrantLock();
    private final Client shared;

    GatedClient(Client shared) {
        this.shared = shared;
    }

    @Override
    @SuppressWarnings("LockNotBeforeTry") // A failure ends the JVM.
    public void lock() throws Exception {
        gate.lock();
        shared.lock();
    }

    @Override
    public void unlock() throws Exception {
        shared.unlock();
        gate.unlock();
    }

    @Override
    public void close() throws IOException {
        shared.close();
    }
}
