package dev.conclave;

/**
 * A lock or a permit that is held by this object, not by a thread. It is not reentrant, and any thread may use or
 * close it. One that is never closed stays held until its process ends.
 *
 * <pre>{@code
 * try (Hold hold = conclave.lock("invoice-42").hold()) {
 *     store.write(invoice, hold.fencingToken());
 * }
 * }</pre>
 */
public interface Hold extends AutoCloseable {
    /** Returns the name of the lock or semaphore. */
    String name();

    /**
     * Returns a token greater than that of every earlier holder. It can still be read after {@link #close}.
     *
     * @throws LockLostException if this was lost to a time-out, which happens only across hosts
     */
    long fencingToken();

    /** Tells whether the previous holder died while it held this, so that the guarded state may need repair. */
    boolean previousHolderDied();

    /**
     * Tells whether this still excludes others. It is false, for good, once this is closed or its member has failed,
     * which across hosts includes a session that may have timed out. Closing the member does not end a hold: the member
     * stays in the domain until its last hold is closed.
     */
    boolean isValid();

    /**
     * Has {@code callback} run once if this is lost before it is closed, or has been already. It runs on a background
     * thread, after {@link #isValid} has become false. What it throws is logged. A lost hold must still be closed.
     */
    void onLoss(Runnable callback);

    /**
     * Releases what is held, without waiting for any other member. Closing again does nothing.
     *
     * @throws LockLostException if this was lost to a time-out. It is closed all the same.
     */
    @Override
    void close();
}
