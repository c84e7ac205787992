package dev.conclave.zookeeper.layout;

import java.nio.ByteBuffer;

/**
 * A lease. Its payload is the base of tokens and its length, which counts from the node's last change. So one clock, that
 * of the ensemble's leader, decides when it ends, and the members' need not agree.
 */
public record LeaseRecord(long base, long token, long expiresMillis) {
    public static byte[] encode(long base, long lengthMillis) {
        return ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(base)
                .putLong(lengthMillis)
                .array();
    }

    public static LeaseRecord of(StoredObject stored) {
        ByteBuffer payload = ByteBuffer.wrap(stored.payload());
        long base = payload.getLong();
        long start = stored.stat().getMtime();
        return new LeaseRecord(
                base, base + stored.stat().getCzxid(), start + Math.min(payload.getLong(), Long.MAX_VALUE - start));
    }

    public boolean hasExpiredAt(long millis) {
        return millis > expiresMillis;
    }
}
