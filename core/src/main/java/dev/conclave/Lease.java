package dev.conclave;

import java.time.Duration;
import java.util.OptionalLong;

/**
 * A claim on a name that lasts for a time. Unlike a lock it belongs to a token, not to a thread or a process: it is not
 * reentrant, any thread of any member can end it with the token, and it outlives its process until it expires.
 *
 * <p>Expiry follows the wall clock of the host, or of the ensemble's leader, and does not wait for the holder. So work
 * that overruns a lease can overlap with the next holder's, fenced only by the token. Durations are rounded up to
 * milliseconds. No method reacts to interrupts.
 *
 * <p>On one host, a process that is frozen in the middle of a call on a lease holds up the others: {@link #tryAcquire}
 * gives up after two seconds, while {@link #extend} and {@link #release} wait for it.
 */
public interface Lease {
    /** Returns the lease's name. */
    String name();

    /**
     * Takes the lease for {@code duration} unless it is taken, and returns a token greater than all its earlier ones.
     *
     * @throws IllegalArgumentException if {@code duration} is not positive
     * @throws DomainFullException if the domain has no room for the name
     */
    OptionalLong tryAcquire(Duration duration);

    /**
     * Makes the lease expire {@code duration} from now, which may be sooner than before. It returns false and changes
     * nothing if the lease of this token has expired or was released.
     *
     * @throws IllegalArgumentException if {@code duration} is not positive
     */
    boolean extend(long token, Duration duration);

    /** Ends the lease now. It returns false and changes nothing if the lease of this token has ended already. */
    boolean release(long token);
}
