package dev.conclave.core.lock;

import dev.conclave.core.register.Registers;

/**
 * One member's view of an array with a register per slot, in which each member announces what it is using.
 *
 * <p>A pin works like a hazard pointer: write it, then check that its target is still valid. Whoever would destroy the
 * target first invalidates it, then scans the pins. One of the two sees the other. A pin carries its member's
 * incarnation, so it stops counting when the member dies, and only a slot's current member ever writes it.
 */
public final class Pins {
    /** The number of distinct targets, which are numbered from zero. */
    public static final int TARGETS = 255;

    private static final int TARGET_BITS = 8;
    private static final int TARGET_MASK = (1 << TARGET_BITS) - 1;

    private final Roster roster;
    private final int slot;
    private final long signature;

    /**
     * Creates the view of one member. Its threads must take turns on each array, since they share a pin there.
     *
     * @param incarnation a positive number below 2<sup>55</sup> that no earlier member of this slot had
     */
    public Pins(Roster roster, int slot, long incarnation) {
        this.roster = roster;
        this.slot = slot;
        this.signature = incarnation << TARGET_BITS;
    }

    /** Returns this member's slot. */
    public int slot() {
        return slot;
    }

    /** Pins {@code target} in the array that begins at {@code at}. The caller must then validate the target. */
    public void pin(Registers registers, int at, int target) {
        registers.write(at + slot, signature | (target + 1));
    }

    /** Removes this member's pin. */
    public void unpin(Registers registers, int at) {
        // A release write is enough: a pin that seems to linger only makes others more careful.
        registers.writeRelease(at + slot, 0);
    }

    /** Tells whether a present member other than this one has pinned {@code target}. */
    public boolean isPinnedByOther(Registers registers, int at, int target) {
        for (int other = roster.slotsUsed() - 1; other >= 0; other--) {
            if (other != slot) {
                long pin = registers.read(at + other);
                if ((pin & TARGET_MASK) == target + 1 && roster.isPresent(other, pin >>> TARGET_BITS)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns the lowest slot from {@code from} on whose present member has any pin, this one included, or -1. */
    public int nextPinned(Registers registers, int at, int from) {
        int slots = roster.slotsUsed();
        for (int candidate = from; candidate < slots; candidate++) {
            long pin = registers.read(at + candidate);
            if (pin != 0 && roster.isPresent(candidate, pin >>> TARGET_BITS)) {
                return candidate;
            }
        }
        return -1;
    }
}
