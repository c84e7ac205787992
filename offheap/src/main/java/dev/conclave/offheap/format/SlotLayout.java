package dev.conclave.offheap.format;

/**
 * The members' region: each slot's occupant, packed together because every pin scan reads them, then a record per slot.
 *
 * <pre>
 *   0  author       4  old boot        8  since, in ms     12, 13  guarded processes
 *   1  pid          5  files tag       9  lease, in ns     14      wait
 *   2  start time   6  socket inode   10  heartbeat        15      host name: length, then 64 bytes
 *   3  pid scope    7  back end       11  boot
 * </pre>
 */
public record SlotLayout(int at, int slots) {
    /** The incarnation that the rest of the record describes. It is written last. */
    public static final int AUTHOR = 0;

    public static final int PID = 1;
    public static final int START_TIME = 2;
    public static final int PID_SCOPE = 3;

    /** Release 0.1.0 keeps a boot id here, and trusts it although a container may fake it. We write zero. */
    public static final int OLD_BOOT = 4;

    public static final int FILES_TAG = 5;
    public static final int SOCKET_INODE = 6;
    public static final int BACKEND = 7;
    public static final int SINCE = 8;
    public static final int LEASE = 9;
    public static final int HEARTBEAT = 10;

    /** Half of the incarnation, since release 0.1.0 leaves a predecessor's value here, above a hash of the boot id. */
    public static final int BOOT = 11;

    /** Two registers that name the processes whose life counts as this member's, or zeros. */
    public static final int GUARDED = 12;

    /** The member's place in a lock's waiting line, which release 0.1.0 neither reads nor clears. */
    public static final int WAIT = 14;

    public static final int HOST = 15;
    public static final int HOST_BYTES = 64;

    private static final int RECORD_SIZE = HOST + 1 + HOST_BYTES / Long.BYTES;

    /** The register that holds a slot's incarnation, or zero if it is free. */
    public int occupant(int slot) {
        return at + slot;
    }

    public int record(int slot) {
        return at + DomainLayout.wholeLines(slots) + slot * RECORD_SIZE;
    }

    int end() {
        return record(slots);
    }
}
