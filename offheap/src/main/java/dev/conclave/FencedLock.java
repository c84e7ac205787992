package dev.conclave;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * A reentrant lock that excludes all other threads of all members. It is lost only when its holder's process dies.
 *
 * <p>Unlocking happens before the next acquisition, in whichever process. Waiters are not served in strict order, but
 * one that has waited for a few milliseconds goes ahead of new arrivals.
 *
 * <p>Each acquiring method throws {@link DomainFullException} if the domain has no room for the name, {@link
 * ConclaveException} if the member has failed closed, and {@link IllegalStateException} if it is closed.
 */
public interface FencedLock extends Lock {
    /** Returns the lock's name. */
    String name();

    /**
     * Returns the token of the current hold. It is greater than that of every earlier hold under this name, and stays
     * the same on reentry. A resource that rejects tokens below the highest it has seen is safe from former holders.
     *
     * @throws IllegalMonitorStateException if this thread does not hold the lock
     */
    long fencingToken();

    /**
     * Tells whether the previous holder died without unlocking, so that the guarded state may need repair.
     *
     * @throws IllegalMonitorStateException if this thread does not hold the lock
     */
    boolean previousHolderDied();

    /** Tells whether this thread holds the lock, through this member. It works after the member is closed. */
    boolean isHeldByCurrentThread();

    /** Acquires the lock if it is free or its holder is dead, even ahead of waiters. It ignores interrupts. */
    @Override
    boolean tryLock();

    /** Acquires the lock unless the time runs out first. With no time to wait, it acts as {@link #tryLock()}. */
    @Override
    boolean tryLock(long time, TimeUnit unit) throws InterruptedException;

    /**
     * Releases one hold. It never waits, and works after the member has closed or failed.
     *
     * @throws IllegalMonitorStateException if this thread does not hold the lock
     */
    @Override
    void unlock();

    /**
     * Conditions are not supported.
     *
     * @throws UnsupportedOperationException always
     */
    @Override
    Condition newCondition();
}
