package dev.conclave.offheap.primitives.election;

import dev.conclave.core.lock.Roster;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Entry;

/** Finds the registers of the election in an entry. */
public record LeaderBoards(Registers registers, NameEntry layout, Roster roster) {
    public LeaderBoard at(Entry entry) {
        return new LeaderBoard(registers, layout, roster, entry.at());
    }
}
