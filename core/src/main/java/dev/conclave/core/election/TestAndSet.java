package dev.conclave.core.election;

import dev.conclave.core.register.Coin;
import dev.conclave.core.register.Registers;

/**
 * A linearizable one-shot test-and-set object built from reads and writes. At most one caller wins, and exactly one
 * does unless a caller crashes.
 *
 * <p>Callers have ids from 1 to {@code n}. Two callers that run at the same time must not share an id, but an id may be
 * used again once its caller has returned or crashed: the first caller closes a door, which turns all later ones away.
 */
public interface TestAndSet {
    /** The largest supported {@code n}. */
    int MAX_CALLERS = 4096;

    /**
     * Returns the combined election of Theorem 3: a fast path, a chain of group elections, then the wait-free form of
     * Algorithm 1. A caller that runs alone takes four writes.
     *
     * @param chainLength the number of levels ahead of the fallback, counting the fast path
     * @throws IllegalArgumentException if {@code n} is out of range or {@code chainLength} is less than one
     */
    static TestAndSet combined(int n, int chainLength) {
        return new CombinedElection(n, chainLength, new WaitFreeElection(n));
    }

    /**
     * Returns Algorithm 1 made randomized wait-free by Theorem 2, behind a doorway.
     *
     * @throws IllegalArgumentException if {@code n} is out of range
     */
    static TestAndSet waitFree(int n) {
        return new Doorway(n, new WaitFreeElection(n));
    }

    /**
     * Returns Algorithm 1 behind a doorway. A caller finishes once it runs alone for long enough, which {@code backoff}
     * should make likely.
     *
     * @throws IllegalArgumentException if {@code n} is out of range
     */
    static TestAndSet obstructionFree(int n, Backoff backoff) {
        return new Doorway(n, new ObstructionFreeElection(PhaseCount.safeFor(n), backoff));
    }

    /** Returns the number of registers that one object takes. */
    int size();

    /**
     * Sets the object that begins at {@code at}, and tells whether and how this caller won.
     *
     * @throws IllegalArgumentException if {@code id} is out of range
     */
    Outcome testAndSet(Registers registers, int at, int id, Coin coin);

    /** Tells whether the door is closed, so that every caller that starts now loses. */
    boolean isSet(Registers registers, int at);

    /**
     * Returns the object to its initial state. No caller may be inside it, or enter before this returns. If the caller
     * crashes halfway, a later call finishes the work.
     *
     * <p>The writes are {@linkplain Registers#writeRelease release writes}: the write that hands the object to others
     * comes after them, and orders them.
     */
    void clear(Registers registers, int at);
}
