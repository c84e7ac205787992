package dev.conclave.offheap.place;

import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.DomainLayout;

/**
 * A domain's registers.
 *
 * @param seed keys the hash of names
 * @param growsWithUse whether a register takes room only once it is written
 */
public record Storage(CasRegisters registers, DomainLayout layout, long seed, boolean growsWithUse) {
    /** Returns the same storage, reached through other registers. */
    public Storage through(CasRegisters other) {
        return new Storage(other, layout, seed, growsWithUse);
    }
}
