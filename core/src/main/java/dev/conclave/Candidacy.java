package dev.conclave;

import java.time.Duration;

/** A member's part in an election. It campaigns in the background whenever nobody leads. */
public interface Candidacy extends AutoCloseable {
    /**
     * Tells whether this member leads. It is never a stale answer, waits for nobody, and takes nanoseconds. It is
     * false once the candidacy or its member is closed, or the member has failed.
     */
    boolean isLeader();

    /**
     * Returns the term in which this member leads or last led, or zero if it never has. Terms strictly increase per
     * election, so a term serves as a fencing token.
     *
     * @throws IllegalStateException if the candidacy is closed
     */
    long term();

    /**
     * Waits until this member leads, and returns false if the time runs out first.
     *
     * @throws InterruptedException if the thread is interrupted
     * @throws IllegalStateException if the candidacy or its member is closed, or the member fails and does not rejoin
     */
    boolean awaitLeadership(Duration timeout) throws InterruptedException;

    /**
     * Gives up the leadership, if this member has it, and goes behind the other candidates. A sole candidate is elected
     * again, in a new term. After the member has failed, this says that the leader's work is over, so that the member
     * may let go.
     *
     * @throws IllegalStateException if the candidacy is closed
     */
    void resign();

    /** Resigns and stops campaigning. It does not wait for the listener. Closing again does nothing. */
    @Override
    void close();
}
