package dev.conclave.lock;

import dev.conclave.format.MemberId;

/**
 * The register in which the longest waiter asks others to let it go first, because test-and-set is unfair. It never
 * decides who holds the lock, so racing writes to it are harmless.
 *
 * <p>It holds the waiter's slot, whether it is dozing, and its ticket: the low bits of the lock's token when it began to
 * wait. Tickets order waiters without a common clock.
 */
final class Hint {
    static final long NONE = 0;

    private static final long PRESENT = 1L << MemberId.SLOT_BITS;
    private static final long DOZING = PRESENT << 1;
    private static final int TICKET_SHIFT = MemberId.SLOT_BITS + 2;

    private Hint() {}

    /** A dozing waiter polls so rarely that the holder should wake it. */
    static long of(int slot, long ticket, boolean dozing) {
        return ticket << TICKET_SHIFT | (dozing ? DOZING : 0) | PRESENT | slot;
    }

    static int slot(long hint) {
        return MemberId.slot(hint);
    }

    static boolean isDozing(long hint) {
        return (hint & DOZING) != 0;
    }

    static boolean isYoungerThan(long hint, long ticket) {
        return (hint >> TICKET_SHIFT << TICKET_SHIFT) - (ticket << TICKET_SHIFT) > 0;
    }
}
