package dev.conclave.core.election;

/** How an attempt to win a test-and-set object or a lock ended. */
public enum Outcome {
    /** The caller did not win. */
    LOST,
    /** Won at the first splitter, as a caller that runs alone does in the combined election. */
    FAST,
    /** Won at a later level of the combined election's chain. */
    CHAIN,
    /** Won through Algorithm 1: the combined election's last level, and the whole of the other two strategies. */
    FALLBACK,
    /** Took over a lock's round that no live member was left in. Test-and-set objects never return this. */
    RECOVERED
}
