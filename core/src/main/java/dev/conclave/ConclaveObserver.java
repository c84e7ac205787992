package dev.conclave;

/**
 * Hears of one member's activity, for metrics. Lock events come on the locking thread and leave out reentry, so they
 * should be quick. An exception from any method is logged and otherwise ignored.
 *
 * <p>A {@link Hold} of a plain lock is reported as that lock, on the threads that receive and close it.
 */
public interface ConclaveObserver {
    /** A thread acquired a lock, after waiting for {@code waitNanos}. */
    default void acquired(String lock, WinPath path, long waitNanos, boolean previousHolderDied) {}

    /** A thread released a lock that it had acquired while this member was observed. */
    default void released(String lock, long heldNanos) {}

    /** A {@code tryLock}, with or without a time limit, returned false. */
    default void timedOut(String lock) {}

    /** As {@link #acquired}, for a side of a read-write lock, a permit, or the start of a run-once task. */
    default void granted(Synchronizer kind, String name, long waitNanos, boolean previousHolderDied) {}

    /** As {@link #released}, for what was {@link #granted}. */
    default void givenBack(Synchronizer kind, String name, long heldNanos) {}

    /** As {@link #timedOut}: a try, with or without a time limit, came away with nothing. */
    default void notGranted(Synchronizer kind, String name) {}

    /** This member gained or lost a leadership. The call comes on the thread of the candidacy's listener. */
    default void leadershipChanged(String election, boolean leading) {}
}
