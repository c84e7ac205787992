package dev.conclave.offheap.primitives.lock;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

/**
 * Limits how long a member leaves a free lock to the hinted waiter, which may be frozen or dead. It runs per hinted
 * waiter, and outlasts both holds and calls: otherwise callers of {@code tryLock()}, which do not defer, or a series of
 * short time limits would keep renewing it. The entry's gate guards it.
 */
final class DeferralLimit {
    private static final long LIMIT = MILLISECONDS.toNanos(25);

    private long deferringTo = Hint.NONE;
    private long since;

    boolean lastsFor(long hint, long now) {
        if (!Hint.isSameWait(hint, deferringTo)) {
            deferringTo = hint;
            since = now;
        }
        return now - since < LIMIT;
    }
}
