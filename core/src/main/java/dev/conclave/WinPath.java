package dev.conclave;

/** How a lock was won. */
public enum WinPath {
    /** At the first splitter of the combined strategy, or by a lone member that takes back its own round. */
    FAST,
    /** At a later level of the combined strategy's chain. */
    CHAIN,
    /** Through the O(√n) election: the combined strategy's last level, and the whole of the other two. */
    FALLBACK,
    /** By taking over an abandoned round: its winner died, had been alone, or found no free bank when it unlocked. */
    RECOVERED
}
