package dev.conclave.zookeeper.session;

import dev.conclave.zookeeper.connection.Moment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * For how long a session is certain to last, by this process's own clocks. The state of the connection cannot tell: it
 * is stale after a freeze, and a server that is cut off from its quorum goes on answering reads and pings.
 *
 * <p>Only the ensemble's leader expires a session, and no sooner than the time-out T after it last renewed it. (A new
 * leader begins by renewing all.) So it is enough to know a moment <em>before</em> some renewal. There are two:
 *
 * <ol>
 *   <li>A moment before the session was created.
 *   <li>The moment when an acknowledged write A was sent, once a write B, sent over 0.3 T after A's acknowledgement, is
 *       acknowledged too. A alone is not enough: a follower forwards a write without renewing the session, and only
 *       notes it for its answer to the leader's next ping ({@code LearnerSessionTracker.touchSession}, {@code
 *       Learner.ping}). The leader pings every half tick ({@code Leader.lead}), and T is at least two ticks, so a ping
 *       reaches the follower within T/4; the rest of the 0.3 T allows for its delay. The answer travels ahead of B on one
 *       TCP connection, so the leader has had it by the time that it commits B. If instead the client reconnected between
 *       A and B, that itself renewed the session at the leader ({@code Leader.revalidateSession}).
 * </ol>
 *
 * <p>A tenth of T is kept back, for clocks that run at different rates. Once the time has been seen to run out, no later
 * acknowledgement brings it back.
 */
final class Validity {
    private static final int WRITES_PER_TIMEOUT = 12;

    private record Write(Moment sent, long acknowledgedNanos) {}

    private final Supplier<Moment> clock;
    private final Deque<Write> unconfirmed = new ArrayDeque<>();
    private volatile long timeoutNanos;
    private volatile @Nullable Moment renewedAfter;
    private volatile boolean lapsed;

    /** {@code birth} is a moment before the session was created, if one is known. */
    Validity(long timeoutNanos, @Nullable Moment birth, Supplier<Moment> clock) {
        this.timeoutNanos = timeoutNanos;
        this.clock = clock;
        // An older birth would run out before the first write can count.
        if (birth != null && clock.get().atMostSince(birth) < timeoutNanos / 4) {
            renewedAfter = birth;
        }
    }

    long timeoutNanos() {
        return timeoutNanos;
    }

    /** How often to write. */
    long intervalNanos() {
        return timeoutNanos / WRITES_PER_TIMEOUT;
    }

    /** Until then the session is not valid yet, and cannot lapse. */
    boolean hasBegun() {
        return renewedAfter != null;
    }

    /** Returns the time that is left. Once that has been zero after the beginning, it always is. */
    long remainingNanos() {
        long remaining = byTheClocks();
        return remaining > 0 && !lapsed ? remaining : settle();
    }

    /** Takes turns with {@link #acknowledged}, so that a renewal comes either before the lapse or not at all. */
    private synchronized long settle() {
        long remaining = byTheClocks();
        lapsed |= hasBegun() && remaining <= 0;
        return lapsed ? 0 : remaining;
    }

    private long byTheClocks() {
        Moment anchor = renewedAfter;
        return anchor == null
                ? 0
                : timeoutNanos - timeoutNanos / 10 - clock.get().atMostSince(anchor);
    }

    /** Notes the acknowledgement of a write to the session's own ephemeral node. */
    synchronized void acknowledged(Moment sent, long negotiatedNanos) {
        // Another server may have granted less.
        timeoutNanos = Math.min(timeoutNanos, negotiatedNanos);
        settle();
        long gap = Math.max(timeoutNanos, negotiatedNanos) * 3 / 10;
        while (!unconfirmed.isEmpty() && sent.nanos() - unconfirmed.getFirst().acknowledgedNanos() > gap) {
            Moment confirmed = unconfirmed.removeFirst().sent();
            if (hasBegun() || clock.get().atMostSince(confirmed) < timeoutNanos / 2) {
                renewedAfter = confirmed;
            }
        }
        unconfirmed.addLast(new Write(sent, clock.get().nanos()));
    }
}
