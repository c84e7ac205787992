package dev.conclave;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;

/**
 * A lock that any number of readers, in any members, hold together, or one writer alone. A dead reader or writer frees
 * its part. A waiting writer keeps new readers out, and waiting readers get their turn between writers.
 *
 * <p>Both sides are reentrant. A thread that has the write lock may take the read lock, and keep it after unlocking
 * the write lock. The reverse could never succeed, so a thread that has only the read lock gets an {@link
 * IllegalStateException} at once from each method that would acquire the write lock.
 *
 * <p>Otherwise both sides fail, and outlast {@link Conclave#close}, as a {@link FencedLock} does.
 */
public interface FencedReadWriteLock extends ReadWriteLock {
    /** Returns the lock's name. */
    String name();

    /** Returns the shared side. Its {@code tryLock()} fails while a live writer holds the lock or waits for readers. */
    @Override
    Lock readLock();

    /** Returns the exclusive side, whose {@code previousHolderDied()} is {@link #previousWriterDied}. */
    @Override
    FencedLock writeLock();

    /**
     * Tells whether a writer died while it held the lock, and no writer has unlocked since. Readers then know that they
     * may see half a change, and a writer that it should repair it.
     *
     * @throws IllegalMonitorStateException if this thread holds neither side
     */
    boolean previousWriterDied();

    /** Tells whether this thread holds the read lock, through this member. It works after the member is closed. */
    boolean isReadLockedByCurrentThread();
}
