package dev.conclave;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;

/**
 * A fixed number of numbered permits, shared by all threads of all members. A dead member's permits return as its
 * locks do. Waiting members take turns, and so do the waiters within a member, so none starves.
 *
 * <p>The semaphore is in use while anybody holds or awaits a permit. During that time a caller that names another
 * number of permits is refused with a {@link ConclaveException} that gives both numbers. Otherwise each method fails
 * as those of a {@link FencedLock} do.
 */
public interface FencedSemaphore {
    /** The most permits that a semaphore can have. */
    int MAX_PERMITS = 65_536;

    /** Returns the semaphore's name. */
    String name();

    /** Returns the number of permits that this handle names. */
    int permits();

    /**
     * Waits for a permit.
     *
     * @throws CancellationException if the thread is interrupted, which it stays
     */
    Permit hold();

    /**
     * Waits for a permit, unless the time runs out first. With no time to wait, it takes a permit that is free or whose
     * holder is dead, even ahead of waiters.
     *
     * @throws CancellationException if the thread is interrupted, which it stays
     */
    Optional<Permit> tryHold(Duration timeout);

    /** Waits for a permit without blocking the caller, as {@link FencedLock#holdAsync} does for a lock. */
    CompletableFuture<Permit> holdAsync();
}
