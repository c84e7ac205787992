package dev.conclave.offheap.format;

/**
 * A value for an entry's lease expiry that names a member, and keeps the entry from being reclaimed: to every release
 * it is a lease that ends in 73 million years.
 */
public final class Mark {
    /** No mark. The entry goes once nobody pins it. */
    public static final long NONE = 0;

    /** A mark that names no member. */
    public static final long ANONYMOUS = 1L << (MemberId.INCARNATION_BITS + MemberId.SLOT_BITS + 1);

    private Mark() {}

    public static long of(long memberId) {
        return ANONYMOUS | memberId;
    }

    /** The {@link MemberId} in a mark, or zero. */
    public static long member(long mark) {
        return mark & ~ANONYMOUS;
    }
}
