package dev.conclave.offheap.format;

/** A slot and its incarnation in one number of 60 bits, which is never zero. */
public final class MemberId {
    /** An incarnation is a random positive number of at most this many bits. */
    public static final int INCARNATION_BITS = 48;

    /** A slot fits in this many bits. */
    public static final int SLOT_BITS = 12;

    private MemberId() {}

    public static long of(int slot, long incarnation) {
        return incarnation << SLOT_BITS | slot;
    }

    public static int slot(long id) {
        return (int) id & ((1 << SLOT_BITS) - 1);
    }

    public static long incarnation(long id) {
        return id >>> SLOT_BITS;
    }
}
