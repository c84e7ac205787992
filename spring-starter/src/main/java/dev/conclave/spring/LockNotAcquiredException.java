package dev.conclave.spring;

import org.jspecify.annotations.Nullable;

/**
 * An {@link Exclusive} method did not run, because its wait for the lock ran out or was interrupted. After an interrupt
 * the cause is the {@link InterruptedException}, and the thread's interrupt status is set.
 */
public final class LockNotAcquiredException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The lock that was waited for. */
    private final String lockName;

    /** Creates the exception, as a test of its handling may. */
    public LockNotAcquiredException(String lockName, String message, @Nullable InterruptedException cause) {
        super(message, cause);
        this.lockName = lockName;
    }

    /** Returns the name of the lock that was waited for. */
    public String lockName() {
        return lockName;
    }
}
