package dev.conclave.benchmarks.suites;

import dev.conclave.WinPath;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumMap;
import java.util.Map;
import org.HdrHistogram.Histogram;

/**
 * What one contender did in a round.
 *
 * @param updates its acquisitions in all phases
 * @param counted those in the counting phase
 * @param waits the nanoseconds that each took in the timing phase
 * @param wins its acquisitions in all phases, by how Conclave won them
 */
record Tally(long updates, long counted, Histogram waits, Map<WinPath, Long> wins) {
    /** Holds up to an hour to within 1%. It never resizes, which would stall a contender. */
    static Histogram newHistogram() {
        return new Histogram(3_600_000_000_000L, 2);
    }

    String encode() {
        ByteBuffer buffer =
                ByteBuffer.allocate((2 + WinPath.values().length) * Long.BYTES + waits.getNeededByteBufferCapacity());
        buffer.putLong(updates).putLong(counted);
        for (WinPath path : WinPath.values()) {
            buffer.putLong(wins.getOrDefault(path, 0L));
        }
        waits.encodeIntoByteBuffer(buffer);
        return Base64.getEncoder().encodeToString(Arrays.copyOf(buffer.array(), buffer.position()));
    }

    static Tally decode(String text) {
        ByteBuffer buffer = ByteBuffer.wrap(Base64.getDecoder().decode(text));
        long updates = buffer.getLong();
        long counted = buffer.getLong();
        Map<WinPath, Long> wins = new EnumMap<>(WinPath.class);
        for (WinPath path : WinPath.values()) {
            wins.put(path, buffer.getLong());
        }
        return new Tally(updates, counted, Histogram.decodeFromByteBuffer(buffer, 0), wins);
    }
}
