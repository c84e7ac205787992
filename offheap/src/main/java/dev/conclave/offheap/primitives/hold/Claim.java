package dev.conclave.offheap.primitives.hold;

/** One caller's wait for something, in steps that do not sleep. Any thread may take a step, but only one at a time. */
public interface Claim {
    /** What {@link #poll} returns when the wait is over. */
    long GRANTED = -1;

    /** A member's claims whose lines are equal wait one behind the other, and only the first is polled. */
    Object line();

    /** Takes one look, in its turn. Returns {@link #GRANTED}, or for how many nanoseconds to sleep. */
    long poll();

    /** Takes a last look, out of turn, and probes those in the way. Tells whether the claim is granted. */
    boolean tryNow();

    /** Gives up the wait, or what was granted. It is the last call, and works after the member has stopped. */
    void release();
}
