package dev.conclave.benchmarks.peers;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The kernel's lock, on a channel that stays open. */
final class FileLockClient implements Client {
    private final FileChannel channel;
    private @Nullable FileLock held;

    FileLockClient(Path file) throws IOException {
        channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    @Override
    public void lock() throws IOException {
        held = channel.lock();
    }

    @Override
    public void unlock() throws IOException {
        Objects.requireNonNull(held).release();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
