package dev.conclave.offheap.format;

import dev.conclave.core.register.Registers;

/** Stores bytes in registers, eight to each, lowest byte first, padded with zeros. */
public final class Words {
    private Words() {}

    public static long[] pack(byte[] bytes) {
        long[] words = new long[(bytes.length + Long.BYTES - 1) / Long.BYTES];
        for (int i = 0; i < bytes.length; i++) {
            words[i / Long.BYTES] |= (bytes[i] & 0xFFL) << (i % Long.BYTES * Byte.SIZE);
        }
        return words;
    }

    /** Release writes are enough: every caller then publishes the words through another register. */
    public static void write(Registers registers, int at, long[] words) {
        for (int i = 0; i < words.length; i++) {
            registers.writeRelease(at + i, words[i]);
        }
    }

    public static byte[] read(Registers registers, int at, int length) {
        byte[] bytes = new byte[length];
        long word = 0;
        for (int i = 0; i < length; i++) {
            word = i % Long.BYTES == 0 ? registers.read(at + i / Long.BYTES) : word >>> Byte.SIZE;
            bytes[i] = (byte) word;
        }
        return bytes;
    }

    /** Scrambles a running hash together with one more word. */
    public static long mix(long hash, long word) {
        long mixed = (hash ^ word) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ mixed >>> 32) * 0xD6E8FEB86659FD93L;
        return mixed ^ mixed >>> 32;
    }
}
