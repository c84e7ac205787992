package dev.conclave.offheap.format;

/**
 * A table of named entries: a hash index of fixed-size buckets, then the entries. Every entry begins alike.
 *
 * <pre>
 *    0  name, 256 bytes
 *   32  state
 *   33  generation
 *   34  key: the kind of object, and the name's length
 *   35  token
 *   36  four registers of the entry's own
 *   40  a pin per slot, then more of the entry's own
 * </pre>
 *
 * @param buckets a power of two
 * @param hand the register that remembers where the search for a free entry goes on
 * @param tokenFloor the register that is at least as high as the token of every reclaimed entry
 */
public record TableLayout(
        int at, int buckets, int cellsPerBucket, int entries, int entrySize, int hand, int tokenFloor) {
    public static final int NAME = 0;
    public static final int STATE = 32;
    public static final int GENERATION = 33;
    public static final int KEY = 34;
    public static final int TOKEN = 35;
    public static final int PINS = 40;

    static final int OWN = 36;

    /** The first cell of the bucket for a hash. */
    public int bucket(long hash) {
        return at + ((int) hash & (buckets - 1)) * cellsPerBucket;
    }

    public int entry(int index) {
        return at + buckets * cellsPerBucket + index * entrySize;
    }

    public long end() {
        return entry(0) + (long) entries * entrySize;
    }
}
