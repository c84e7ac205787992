package dev.conclave.offheap.primitives.lock;

/**
 * What a member's record says of its one thread that waits in a {@link WaitingLine}, or zero if none does.
 *
 * <pre>
 *   12 bits of the incarnation | the entry's number + 1 (20) | ticket (28) | at the doorbell (1) | sleeps (3)
 * </pre>
 *
 * The incarnation is there because release 0.1.0 leaves a predecessor's value in place. The count of sleeps keeps a peer
 * from ringing twice for one.
 */
final class Seat {
    static final long NONE = 0;

    private static final int SLEEPS_MASK = 7;
    private static final int AT_DOORBELL = 8;
    private static final int TICKET_SHIFT = 4;
    private static final int ENTRY_BITS = 20;

    private Seat() {}

    static long of(long incarnation, int entry, long ticket, boolean atDoorbell, int sleeps) {
        return (long) owner(incarnation, entry) << Integer.SIZE
                | Integer.toUnsignedLong((int) ticket << TICKET_SHIFT)
                | (atDoorbell ? AT_DOORBELL : 0)
                | (sleeps & SLEEPS_MASK);
    }

    private static int owner(long incarnation, int entry) {
        return (int) incarnation << ENTRY_BITS | (entry + 1);
    }

    static boolean isOf(long seat, long incarnation, int entry) {
        return (int) (seat >>> Integer.SIZE) == owner(incarnation, entry);
    }

    static boolean isAtDoorbell(long seat) {
        return (seat & AT_DOORBELL) != 0;
    }

    static boolean isSameWait(long seat, long other) {
        return (seat | SLEEPS_MASK) == (other | SLEEPS_MASK);
    }

    /** Returns the whole ticket, given any other token of that lock from about the same time. */
    static long ticket(long seat, long nearby) {
        return nearby + ((((int) seat & -(1 << TICKET_SHIFT)) - ((int) nearby << TICKET_SHIFT)) >> TICKET_SHIFT);
    }
}
