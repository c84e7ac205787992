package dev.conclave.offheap.primitives.agreement;

import dev.conclave.Consensus.Algorithm;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The algorithm and the type of value of a consensus object, which its first proposal fixes. */
public record Variant(Algorithm algorithm, boolean numeric) {
    private static final long RANDOMIZED = 1;
    private static final long NUMERIC = 2;

    static Variant of(long register) {
        return new Variant(
                (register & RANDOMIZED) != 0 ? Algorithm.RANDOMIZED : Algorithm.SOLO_FAST, (register & NUMERIC) != 0);
    }

    long toRegister() {
        return (isRandomized() ? RANDOMIZED : 0) | (numeric ? NUMERIC : 0);
    }

    boolean isRandomized() {
        return algorithm == Algorithm.RANDOMIZED;
    }

    static byte[] encode(long number) {
        return ByteBuffer.allocate(Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(number)
                .array();
    }

    /** Returns a {@link Long} or a {@link String}. */
    Object decode(byte[] bytes) {
        if (numeric) {
            return ByteBuffer.wrap(Arrays.copyOf(bytes, Long.BYTES))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .getLong();
        }
        return new String(bytes, StandardCharsets.UTF_8);
    }

    @Override
    public String toString() {
        return "a " + (numeric ? "long" : "String") + " by " + algorithm;
    }
}
