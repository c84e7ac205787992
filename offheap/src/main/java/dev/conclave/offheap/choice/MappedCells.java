package dev.conclave.offheap.choice;

import dev.conclave.core.register.CasRegisters;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.List;

/** One register of each of several mapped cells, as an array that is indexed by cell. */
final class MappedCells implements CasRegisters {
    private static final VarHandle LONGS = MethodHandles.byteBufferViewVarHandle(long[].class, CellFormat.ORDER);

    private final List<ByteBuffer> cells;
    private final int offset;

    MappedCells(List<ByteBuffer> cells, int register) {
        this.cells = cells;
        this.offset = register * Long.BYTES;
    }

    @Override
    public long read(int cell) {
        return (long) LONGS.getVolatile(cells.get(cell), offset);
    }

    @Override
    public void write(int cell, long value) {
        LONGS.setVolatile(cells.get(cell), offset, value);
    }

    @Override
    public boolean compareAndSet(int cell, long expected, long value) {
        return LONGS.compareAndSet(cells.get(cell), offset, expected, value);
    }
}
