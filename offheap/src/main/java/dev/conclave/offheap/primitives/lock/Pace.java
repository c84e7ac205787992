package dev.conclave.offheap.primitives.lock;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

/**
 * Whether a member holds a lock briefly, and comes straight back once it has handed it over. Such a member gets a slice of time when it is
 * served, since passing the lock from sleeper to sleeper would cost a hundred times its critical section. Any other
 * passes it on at each unlock, since the lock would stand idle for the rest of a slice.
 */
final class Pace {
    private static final long BRIEF_HOLD = MICROSECONDS.toNanos(200);

    /** About what a hand-over costs. It must also cover a member whose code is cold, or that would never warm up. */
    private static final long STRAIGHT_BACK = MICROSECONDS.toNanos(40);

    /** A member that was preempted on its way back is not slow, so it takes this many slow returns in a row. */
    private static final int SLOW_RETURNS = 3;

    /** The only field that the entry's gate does not guard. */
    private volatile long handedOverAt = LockState.UNTIMED;

    private int credit;
    private long servedAt;
    private long servedToken;
    private boolean holdsBriefly;

    void noteServed(long now, long token) {
        servedAt = now;
        servedToken = token;
    }

    /** Notes the end of a hold behind which another member waits. */
    void noteRelease(long now, long token) {
        holdsBriefly = (now - servedAt) / Math.max(1, token - servedToken + 1) < BRIEF_HOLD;
    }

    void noteHandOver(long now) {
        handedOverAt = now;
    }

    void noteReturn(long now) {
        long since = handedOverAt;
        if (since != LockState.UNTIMED) {
            handedOverAt = LockState.UNTIMED;
            credit = now - since < STRAIGHT_BACK ? SLOW_RETURNS : Math.max(0, credit - 1);
        }
    }

    boolean deservesSlice() {
        return holdsBriefly && credit > 0;
    }
}
