package dev.conclave.benchmarks.peers;

import java.io.Closeable;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A peer that hands out an object to close. */
final class HolderClient implements Client {
    private final Callable<AutoCloseable> acquire;
    private final Closeable connection;
    private @Nullable AutoCloseable held;

    HolderClient(Callable<AutoCloseable> acquire, Closeable connection) {
        this.acquire = acquire;
        this.connection = connection;
    }

    @Override
    public void lock() throws Exception {
        held = acquire.call();
    }

    @Override
    public void unlock() throws Exception {
        Objects.requireNonNull(held).close();
    }

    @Override
    public void close() throws IOException {
        connection.close();
    }
}
