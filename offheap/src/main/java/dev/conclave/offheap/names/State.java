package dev.conclave.offheap.names;

/**
 * An entry's state register: a status in the low bits, and a detail that keeps a stale compare-and-swap from
 * succeeding.
 *
 * <pre>
 *   FREE(generation) --> CLAIMED(member) <--> TENTATIVE(member) --> LIVE <--> MARKED(member)
 *      ^     ^------------'      ^-----------------------------------|----------'
 *      '-------------------------------------------------------------'
 * </pre>
 */
final class State {
    /** Never used, or retired. Callers may still be inside a retired entry, and show by their pins. */
    static final int FREE = 0;

    /** One member is giving it a name. */
    static final int CLAIMED = 1;

    /** It has a name, which becomes its own unless a rival insert of that name objects. */
    static final int TENTATIVE = 2;

    static final int LIVE = 3;

    /** It is live, but one member is looking whether it can be reclaimed. Anybody may object. */
    static final int MARKED = 4;

    private static final int STATUS_BITS = 3;

    private State() {}

    static long of(int status, long detail) {
        return detail << STATUS_BITS | status;
    }

    static int status(long state) {
        return (int) state & ((1 << STATUS_BITS) - 1);
    }

    static long detail(long state) {
        return state >>> STATUS_BITS;
    }

    static boolean isNamed(long state) {
        return status(state) == LIVE || status(state) == MARKED;
    }
}
