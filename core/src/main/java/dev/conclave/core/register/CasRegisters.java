package dev.conclave.core.register;

/** Registers that also offer compare-and-swap. An algorithm that takes plain {@link Registers} cannot use it. */
public interface CasRegisters extends Registers {
    /** Atomically writes {@code value} if the register holds {@code expected}, and tells whether it did. */
    boolean compareAndSet(int index, long expected, long value);
}
