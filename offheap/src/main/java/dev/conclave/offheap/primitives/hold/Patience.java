package dev.conclave.offheap.primitives.hold;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

/** How long a claim sleeps between looks, from how long it has waited. All times are in nanoseconds. */
public final class Patience {
    /** No claim sleeps for longer. */
    public static final long LONGEST_NAP = MILLISECONDS.toNanos(100);

    private static final long SHORTEST_NAP = MICROSECONDS.toNanos(100);
    private static final long LONGEST_UNWOKEN_NAP = MILLISECONDS.toNanos(10);

    private Patience() {}

    /** For a claim that nobody may wake. */
    public static long napUnwoken(long waited) {
        return Math.max(SHORTEST_NAP, Math.min(waited / 8, LONGEST_UNWOKEN_NAP));
    }

    /** For a claim whose polling only backs up a wake-up call. */
    public static long nap(long waited) {
        return Math.max(napUnwoken(waited), Math.min(waited / 32, LONGEST_NAP));
    }
}
