package dev.conclave;

/**
 * The algorithm that decides who wins a domain's locks, elections and test-and-set objects. None uses compare-and-swap.
 */
public enum Strategy {
    /** A fast path, then a chain of group elections, then {@link #WAIT_FREE} as the fallback. By far the fastest. */
    COMBINED,
    /** {@link #OBSTRUCTION_FREE} with random idling, which makes every caller finish under any fixed schedule. */
    WAIT_FREE,
    /** The deterministic election in O(√n) registers, with random back-off between callers that obstruct each other. */
    OBSTRUCTION_FREE
}
