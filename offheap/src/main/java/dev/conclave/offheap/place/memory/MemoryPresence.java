package dev.conclave.offheap.place.memory;

import dev.conclave.offheap.place.Presence;
import org.jspecify.annotations.Nullable;

/** A member's life in a domain on the heap, which a test can end. */
public final class MemoryPresence implements Presence {
    private final MemoryDomain domain;
    private final long incarnation;
    private final CrashableRegisters registers;

    MemoryPresence(MemoryDomain domain, long incarnation, CrashableRegisters registers) {
        this.domain = domain;
        this.incarnation = incarnation;
        this.registers = registers;
    }

    /** Does what the end of a process does: the member writes nothing more, and only then counts as dead. */
    public void kill() {
        registers.cutOff();
        domain.endLifeOf(incarnation);
    }

    @Override
    public void renew() {}

    @Override
    public boolean areRegistersWhole() {
        return !registers.isCutOff();
    }

    @Override
    public boolean areRegistersInPlace() {
        return true;
    }

    @Override
    public void endSignsOfLife() {}

    @Override
    public boolean seesOtherUser() {
        return false;
    }

    @Override
    public void keepJoinersOut() {}

    @Override
    public @Nullable String loss() {
        return null;
    }

    @Override
    public void close() {
        kill();
        domain.leave();
    }
}
