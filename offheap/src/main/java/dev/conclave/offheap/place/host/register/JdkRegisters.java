package dev.conclave.offheap.place.host.register;

import dev.conclave.core.register.CasRegisters;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Registers on a {@link VarHandle} view of a direct buffer. */
public final class JdkRegisters implements CasRegisters {
    private static final VarHandle LONGS = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final ByteBuffer buffer;

    public JdkRegisters(ByteBuffer buffer) {
        this.buffer = buffer;
    }

    @Override
    public long read(int index) {
        return (long) LONGS.getVolatile(buffer, index * Long.BYTES);
    }

    @Override
    public void write(int index, long value) {
        LONGS.setVolatile(buffer, index * Long.BYTES, value);
    }

    @Override
    public void writeRelease(int index, long value) {
        LONGS.setRelease(buffer, index * Long.BYTES, value);
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        return LONGS.compareAndSet(buffer, index * Long.BYTES, expected, value);
    }
}
