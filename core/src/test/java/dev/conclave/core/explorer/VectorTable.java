package dev.conclave.core.explorer;

import java.util.Arrays;

/** Numbers distinct vectors of one length from zero, in order of arrival, and stores them without boxing. */
final class VectorTable {
    private final int width;
    private long[] vectors;
    private int[] slots = new int[1 << 10];
    private int size;

    VectorTable(int width) {
        this.width = width;
        this.vectors = new long[width * slots.length / 2];
    }

    int size() {
        return size;
    }

    long[] get(int id) {
        return Arrays.copyOfRange(vectors, id * width, (id + 1) * width);
    }

    int intern(long[] vector) {
        int slot = find(vector, 0);
        if (slots[slot] != 0) {
            return slots[slot] - 1;
        }
        System.arraycopy(vector, 0, vectors, size * width, width);
        slots[slot] = ++size;
        if (size * 2 == slots.length) {
            grow();
        }
        return size - 1;
    }

    private int find(long[] source, int from) {
        long hash = 0;
        for (int i = from; i < from + width; i++) {
            hash = (Long.rotateLeft(hash, 29) + source[i]) * 0x9E3779B97F4A7C15L;
        }
        int slot = (int) (hash >>> 33) & (slots.length - 1);
        while (slots[slot] != 0
                && !Arrays.equals(
                        vectors, (slots[slot] - 1) * width, slots[slot] * width, source, from, from + width)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private void grow() {
        vectors = Arrays.copyOf(vectors, Math.multiplyExact(vectors.length, 2));
        slots = new int[2 * slots.length];
        for (int id = 0; id < size; id++) {
            slots[find(vectors, id * width)] = id + 1;
        }
    }
}
