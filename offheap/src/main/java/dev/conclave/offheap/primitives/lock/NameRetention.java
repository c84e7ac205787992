package dev.conclave.offheap.primitives.lock;

import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable.Retention;

/** Says which entries of the names table hold something that reclaiming them would lose. */
public record NameRetention(Registers registers, NameEntry layout, Roster roster) implements Retention {
    @Override
    public boolean isNeeded(int entry) {
        Kind kind = Name.kindAt(registers, entry);
        if (kind == null) {
            return false;
        }
        return switch (kind) {
            case LOCK -> registers.read(entry + NameEntry.OWNER) != 0;
            case ELECTION -> candidates(entry) > 0;
            case LEASE -> registers.read(layout.leaseExpiry(entry)) > System.currentTimeMillis();
            case TEST_AND_SET, DECISION -> true;
        };
    }

    /** Counts the present members that have joined the election in this entry. */
    public int candidates(int entry) {
        int count = 0;
        for (int slot = roster.slotsUsed() - 1; slot >= 0; slot--) {
            if (roster.isPresent(slot, registers.read(layout.candidate(entry, slot)))) {
                count++;
            }
        }
        return count;
    }
}
