package dev.conclave;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * A reentrant lock that excludes all other threads of all members. It is lost only when its holder's process dies.
 *
 * <p>Unlocking happens before the next acquisition, in whichever process. Waiters are not served in strict order, but
 * a member that has waited for a few milliseconds goes ahead of others. One member's threads queue among themselves as
 * on an unfair {@link java.util.concurrent.locks.ReentrantLock}.
 *
 * <p>Each acquiring method throws {@link DomainFullException} if the domain has no room for the name, {@link
 * ConclaveException} if the member has failed closed, and {@link IllegalStateException} if it is closed. Before it
 * reports a full domain, it waits for up to a second, beyond any time limit, for peers that are just adding names.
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

    /**
     * Acquires the lock if it is free or its holder is dead, even ahead of other members' waiters, but not ahead of
     * this member's. It ignores interrupts.
     */
    @Override
    boolean tryLock();

    /** Acquires the lock unless the time runs out first. With no time to wait, it acts as {@link #tryLock()}. */
    @Override
    boolean tryLock(long time, TimeUnit unit) throws InterruptedException;

    /**
     * Releases one hold, without waiting for any other member. It works after the member has closed or failed, and the
     * last release after {@link Conclave#close} completes the closing.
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
