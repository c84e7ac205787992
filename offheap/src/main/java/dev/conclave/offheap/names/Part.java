package dev.conclave.offheap.names;

/**
 * What an entry is to an object that release 0.1.0 does not know. That release reclaims entries of unknown kinds, so
 * each part poses as a kind that it keeps when it must, under a {@link PartName} that no user's name can equal.
 */
public enum Part {
    READ_WRITE_LOCK(0xF8, Kind.LEASE, "read-write lock"),
    READERS(0xF9, Kind.LEASE, "read-write lock"),
    SEMAPHORE(0xFA, Kind.LEASE, "semaphore"),
    PERMIT(0xFB, Kind.LOCK, "semaphore"),
    ONCE(0xFC, Kind.LEASE, "run-once object");

    /** The first byte of its names, which occurs nowhere in UTF-8. */
    final byte tag;

    final Kind kind;
    final String noun;

    Part(int tag, Kind kind, String noun) {
        this.tag = (byte) tag;
        this.kind = kind;
        this.noun = noun;
    }
}
