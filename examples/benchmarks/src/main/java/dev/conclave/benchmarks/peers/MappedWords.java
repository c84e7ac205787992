package dev.conclave.benchmarks.peers;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A few longs in a mapped file, far enough apart to share no cache line. It uses nothing of Conclave's. */
public final class MappedWords {
    private static final VarHandle LONGS = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final int STRIDE = 256;
    private static final int FILE_SIZE = 4096;

    private final ByteBuffer buffer;

    public MappedWords(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE)) {
            buffer = channel.map(FileChannel.MapMode.READ_WRITE, 0, FILE_SIZE);
        }
    }

    public long getVolatile(int word) {
        return (long) LONGS.getVolatile(buffer, word * STRIDE);
    }

    public void setRelease(int word, long value) {
        LONGS.setRelease(buffer, word * STRIDE, value);
    }

    boolean compareAndSet(int word, long expected, long value) {
        return LONGS.compareAndSet(buffer, word * STRIDE, expected, value);
    }

    /** Adds one with a plain read and a plain write, which loses updates unless a lock guards it. */
    public void incrementPlainly(int word) {
        LONGS.set(buffer, word * STRIDE, (long) LONGS.get(buffer, word * STRIDE) + 1);
    }
}
