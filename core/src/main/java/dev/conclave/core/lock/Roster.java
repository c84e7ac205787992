package dev.conclave.core.lock;

/** Tells which members may still take a step. A member is a slot together with its current incarnation. */
public interface Roster {
    /** Returns one more than the highest slot ever used. A joiner raises this before it first pins. */
    int slotsUsed();

    /**
     * Tells whether this incarnation may still take a step. It may answer true for a dead member, which delays
     * recovery. It must never answer false for a live one, which would break mutual exclusion.
     */
    boolean isPresent(int slot, long incarnation);
}
