package dev.conclave.offheap.place.host.register;

import dev.conclave.core.register.CasRegisters;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Objects;
import net.openhft.chronicle.bytes.BytesStore;

/**
 * Registers on Chronicle Bytes.
 *
 * <p>The store follows a buffer that the JDK mapped. Chronicle's own {@code MappedFile} would open the file again by
 * path, after it was vetted, and grow it if it was truncated. A store uses a raw address and checks no bounds, so each
 * access checks its index and keeps the buffer reachable.
 */
final class ChronicleRegisters implements CasRegisters {
    private final ByteBuffer buffer;
    private final BytesStore<?, ?> store;
    private final int size;

    ChronicleRegisters(ByteBuffer buffer) {
        this.buffer = buffer;
        // Chronicle sets the byte order of the buffer that it is given.
        this.store = BytesStore.follow(buffer.duplicate());
        this.size = buffer.capacity() / Long.BYTES;
    }

    @Override
    public long read(int index) {
        try {
            return store.readVolatileLong(offset(index));
        } finally {
            Reference.reachabilityFence(buffer);
        }
    }

    @Override
    public void write(int index, long value) {
        try {
            store.writeVolatileLong(offset(index), value);
        } finally {
            Reference.reachabilityFence(buffer);
        }
    }

    @Override
    public void writeRelease(int index, long value) {
        try {
            store.writeOrderedLong(offset(index), value);
        } finally {
            Reference.reachabilityFence(buffer);
        }
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        try {
            return store.compareAndSwapLong(offset(index), expected, value);
        } finally {
            Reference.reachabilityFence(buffer);
        }
    }

    private long offset(int index) {
        return (long) Objects.checkIndex(index, size) * Long.BYTES;
    }
}
