package dev.conclave.offheap.primitives.lock;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.ThreadLocalRandom;

/**
 * How long a waiter sleeps between polls: a share of the time that it has waited. It never spins, which would take the
 * holder's cache lines, and often its core. All times are in nanoseconds, and {@code held} is how long the waiter has
 * seen the present hold last.
 */
final class Naps {
    private static final long SHORTEST = MICROSECONDS.toNanos(100);
    private static final long LONGEST = MILLISECONDS.toNanos(10);

    /** Behind a hold that has lasted {@link #LONG_HOLD}, polling only backs up the holder's wake-up call. */
    private static final long LONGEST_BEHIND_LONG_HOLD = MILLISECONDS.toNanos(100);

    private static final long LONG_HOLD = MILLISECONDS.toNanos(500);
    private static final long DOZE = MILLISECONDS.toNanos(1);

    private Naps() {}

    static long inLine(long waited, long held) {
        return jittered(waited / 4, held);
    }

    /** The lock stands idle while the first in line sleeps, so that one starts afresh and polls more often. */
    static long firstInLine(long firstFor, long held) {
        return jittered(firstFor / 8, held);
    }

    /** A waiter in the line only backs up the ring that should wake it. */
    static long untilRung(long held) {
        return jittered(Long.MAX_VALUE, held);
    }

    static long afterCollision() {
        return jittered(0, 0);
    }

    /** It is zero at first, since the peer may have been evicted just now. */
    static long afterFailedWatch(int earlierFailures) {
        return Math.min(earlierFailures, 1 << 16) * SHORTEST;
    }

    static boolean isLongHold(long held) {
        return held >= LONG_HOLD;
    }

    /** Tells whether a waiter that sleeps this long should ask to be woken. */
    static boolean isDoze(long nap) {
        return nap >= DOZE;
    }

    /** Jitter parts two members that keep recovering the same round at the same moment. */
    private static long jittered(long nap, long held) {
        long bounded = Math.max(SHORTEST, Math.min(nap, isLongHold(held) ? LONGEST_BEHIND_LONG_HOLD : LONGEST));
        return bounded - ThreadLocalRandom.current().nextLong(bounded / 4);
    }
}
