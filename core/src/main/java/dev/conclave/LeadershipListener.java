package dev.conclave;

/**
 * Hears of one candidacy's terms. The calls strictly alternate, starting with {@link #elected}, and come in order on a
 * thread that serves this candidacy alone. One that throws is logged, and one that blocks delays only those after it.
 *
 * <p>If one listener joins the same election again, even from inside {@link #revoked}, the calls for the new candidacy
 * follow those for the old one.
 *
 * <p>A call reports what has already happened: a successor may lead before {@link #revoked} runs.
 */
public interface LeadershipListener {
    /** This member became the leader in {@code term}. */
    void elected(long term);

    /** This member's {@code term} ended: it resigned, closed, failed or was deposed. */
    void revoked(long term);
}
