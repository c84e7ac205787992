package dev.conclave.offheap.primitives.hold;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

/** How long a claim sleeps between looks, from how long it has waited. All times are in nanoseconds. */
public final class ClaimNaps {
    /** No claim sleeps for longer. */
    public static final long LONGEST = MILLISECONDS.toNanos(100);

    private static final long SHORTEST = MICROSECONDS.toNanos(100);
    private static final long LONGEST_UNWOKEN = MILLISECONDS.toNanos(10);

    private ClaimNaps() {}

    /** For a claim that nobody may wake. */
    public static long unwoken(long waited) {
        return Math.max(SHORTEST, Math.min(waited / 8, LONGEST_UNWOKEN));
    }

    /** For a claim whose polling only backs up a wake-up call. */
    public static long untilWoken(long waited) {
        return Math.max(unwoken(waited), Math.min(waited / 32, LONGEST));
    }
}
