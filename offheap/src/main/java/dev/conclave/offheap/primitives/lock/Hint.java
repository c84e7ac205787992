package dev.conclave.offheap.primitives.lock;

import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.members.Slots;

/**
 * The register in which the longest waiter asks others to let it go first, because test-and-set is unfair. It never
 * decides who holds the lock, so racing writes to it are harmless.
 *
 * <p>It holds the waiter's slot, whether it is dozing, and its ticket: the low bits of the lock's token when it began
 * to wait. Tickets order waiters without a common clock.
 *
 * <p>A waiter that got its turn may leave a negative value, the time of the handover. That begins its <em>slice</em>, a
 * millisecond in which nobody asks; {@link Pace} says why. Members whose clocks differ only lose their slices.
 */
public final class Hint {
    static final long NONE = 0;

    private static final long SLICE_NANOS = 1_000_000;
    private static final long PRESENT = 1L << MemberId.SLOT_BITS;
    private static final long DOZING = PRESENT << 1;
    private static final int TICKET_SHIFT = MemberId.SLOT_BITS + 2;

    private Hint() {}

    /** A dozing waiter polls so rarely that the holder must wake it. */
    static long of(int slot, long ticket, boolean dozing) {
        return (ticket << TICKET_SHIFT & Long.MAX_VALUE) | (dozing ? DOZING : 0) | PRESENT | slot;
    }

    static long sliceFrom(long nanoTime) {
        return nanoTime | Long.MIN_VALUE;
    }

    public static boolean namesWaiter(long hint) {
        return hint > NONE;
    }

    static boolean isInSlice(long hint, long nanoTime) {
        return hint < NONE && Math.abs(sliceFrom(nanoTime) - hint) < SLICE_NANOS;
    }

    static long restOfSlice(long hint, long nanoTime) {
        return isInSlice(hint, nanoTime) ? SLICE_NANOS - (sliceFrom(nanoTime) - hint) : 0;
    }

    public static int slot(long hint) {
        return MemberId.slot(hint);
    }

    /** Tells whether the waiter that it names has left, or was found dead. */
    static boolean isOrphaned(long hint, Slots slots) {
        return slot(hint) >= slots.slotsUsed() || slots.occupant(slot(hint)) == Slots.FREE;
    }

    static boolean isDozing(long hint) {
        return (hint & DOZING) != 0;
    }

    static boolean isSameWait(long hint, long other) {
        return (hint | DOZING) == (other | DOZING);
    }

    static boolean isYoungerThan(long hint, long ticket) {
        // Shifted so that the subtraction wraps where tickets do.
        return ((hint >> TICKET_SHIFT) - ticket) << (TICKET_SHIFT + 1) > 0;
    }
}
