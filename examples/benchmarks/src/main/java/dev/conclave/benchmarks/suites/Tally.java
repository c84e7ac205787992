package dev.conclave.benchmarks.suites;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import org.HdrHistogram.Histogram;

/**
 * What one contender did in a round.
 *
 * @param updates its acquisitions in all phases
 * @param counted those in the counting phase
 * @param waits the nanoseconds that each took in the timing phase
 */
record Tally(long updates, long counted, Histogram waits) {
    /** Holds up to an hour to within 1%. It never resizes, which would stall a contender. */
    static Histogram newHistogram() {
        return new Histogram(3_600_000_000_000L, 2);
    }

    String encode() {
        ByteBuffer buffer = ByteBuffer.allocate(2 * Long.BYTES + waits.getNeededByteBufferCapacity());
        waits.encodeIntoByteBuffer(buffer.putLong(updates).putLong(counted));
        return Base64.getEncoder().encodeToString(Arrays.copyOf(buffer.array(), buffer.position()));
    }

    static Tally decode(String text) {
        ByteBuffer buffer = ByteBuffer.wrap(Base64.getDecoder().decode(text));
        return new Tally(buffer.getLong(), buffer.getLong(), Histogram.decodeFromByteBuffer(buffer, 0));
    }
}
