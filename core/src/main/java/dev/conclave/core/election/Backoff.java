package dev.conclave.core.election;

/** Delays a caller that was obstructed, so that some other caller gets to run alone. */
@FunctionalInterface
public interface Backoff {
    /** Never delays. */
    Backoff NONE = obstructions -> {};

    /** Called after the caller's {@code obstructions}-th obstruction in one election, counting from one. */
    void pause(int obstructions);
}
