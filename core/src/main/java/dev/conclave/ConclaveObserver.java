package dev.conclave;

/**
 * Hears of one member's activity, for metrics. Lock events come on the locking thread and leave out reentry, so they
 * should be quick. An exception from any method is logged and otherwise ignored.
 */
public interface ConclaveObserver {
    /** A thread acquired a lock, after waiting for {@code waitNanos}. */
    default void acquired(String lock, WinPath path, long waitNanos, boolean previousHolderDied) {}

    /** A thread released a lock that it had acquired while this member was observed. */
    default void released(String lock, long heldNanos) {}

    /** A {@code tryLock}, with or without a time limit, returned false. */
    default void timedOut(String lock) {}

    /** This member gained or lost a leadership. The call comes on the thread of the candidacy's listener. */
    default void leadershipChanged(String election, boolean leading) {}
}
