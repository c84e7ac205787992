package dev.conclave.core.register;

/** An array of shared 64-bit registers that offers reads and writes only. Every register starts at zero. */
public interface Registers {
    /** Reads a register. Reads and {@linkplain #write writes} are sequentially consistent. */
    long read(int index);

    /** Writes a register, and makes the write visible before any later read by the caller. */
    void write(int index, long value);

    /**
     * Writes a register after all of the caller's earlier reads and writes, but lets the caller's later reads overtake
     * it. That saves a fence, and is only right where no such read depends on others having seen this write.
     */
    default void writeRelease(int index, long value) {
        write(index, value);
    }
}
