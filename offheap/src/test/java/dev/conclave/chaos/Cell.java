package dev.conclave.chaos;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;

/** An atomic long in a file that the processes of a run share. It uses none of the code under test. */
record Cell(ByteBuffer file, int index) {
    private static final VarHandle LONGS = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

    /** Maps a file, which is created if need be, and returns its first cell. */
    static Cell map(Path path, int cells) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            return new Cell(file.getChannel().map(MapMode.READ_WRITE, 0, (long) cells * Long.BYTES), 0);
        }
    }

    Cell plus(int cells) {
        return new Cell(file, index + cells);
    }

    long get() {
        return get(0);
    }

    /** As {@code plus(cells).get()}, but it needs no heap. */
    long get(int cells) {
        return (long) LONGS.getVolatile(file, (index + cells) * Long.BYTES);
    }

    void set(long value) {
        set(0, value);
    }

    void set(int cells, long value) {
        LONGS.setVolatile(file, (index + cells) * Long.BYTES, value);
    }

    long swap(long value) {
        return (long) LONGS.getAndSet(file, index * Long.BYTES, value);
    }

    boolean compareAndSet(long expected, long value) {
        return LONGS.compareAndSet(file, index * Long.BYTES, expected, value);
    }

    /** Makes the value at least {@code floor}, and returns what it was. */
    long raise(long floor) {
        long seen = get();
        while (seen < floor && !compareAndSet(seen, floor)) {
            seen = get();
        }
        return seen;
    }

    /** Returns the new value. */
    long increment() {
        return (long) LONGS.getAndAdd(file, index * Long.BYTES, 1L) + 1;
    }
}
