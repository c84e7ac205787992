package dev.conclave;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * A reentrant lock that excludes all other threads of all members. On one host it is lost only when its holder's
 * process dies. Across hosts it can be lost to a time-out: {@link #fencingToken}, reentry and {@link #unlock} then throw
 * {@link LockLostException}, and each {@code unlock} still counts.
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
     * Waits for the lock, and returns it as an object that belongs to no thread. A hold excludes {@link #lock} and
     * other holds, also within one member and one thread.
     *
     * @throws IllegalStateException if this thread has locked this lock, and so would wait for itself
     * @throws CancellationException if the thread is interrupted, which it stays
     */
    default Hold hold() {
        throw new UnsupportedOperationException(getClass().getName() + " has no holds");
    }

    /**
     * As {@link #hold}, unless the time runs out first. With no time to wait, it succeeds where another thread's {@link
     * #tryLock()} would, so a thread that has locked this lock gets nothing, and no exception.
     */
    default Optional<Hold> tryHold(Duration timeout) {
        throw new UnsupportedOperationException(getClass().getName() + " has no holds");
    }

    /**
     * As {@link #hold}, without blocking the caller. Failures come through the future. It is completed on one of a few
     * threads that the member shares among all its futures, so move long work elsewhere.
     *
     * <p>Cancelling this very future, or completing it as {@link CompletableFuture#orTimeout} does, ends the wait and
     * leaves nothing held. If that comes too late the future has its hold, which must be closed as usual.
     */
    default CompletableFuture<Hold> holdAsync() {
        throw new UnsupportedOperationException(getClass().getName() + " has no holds");
    }

    /**
     * Conditions are not supported.
     *
     * @throws UnsupportedOperationException always
     */
    @Override
    Condition newCondition();
}
