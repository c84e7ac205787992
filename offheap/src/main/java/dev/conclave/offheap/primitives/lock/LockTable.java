package dev.conclave.offheap.primitives.lock;

import dev.conclave.DomainFullException;
import dev.conclave.WinPath;
import dev.conclave.core.argument.Setting;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Gates;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable.Placement;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.offheap.place.Storage;

/** Gives names their entries in the table that locks, elections, leases and test-and-set objects share. */
public final class LockTable {
    /** Where registers take room only once they are written, so many entries are reused before more are touched. */
    private static final int FIRST_RANGE = 128;

    private record Range(Registers registers, NameEntry layout, int to) implements Placement {
        @Override
        public int from() {
            return 0;
        }

        @Override
        public void prepare(Entry entry) {
            layout.reset(registers, entry.at());
        }
    }

    private final Gates<LockState> gates;
    private final DomainLabel domain;
    private final int size;
    private volatile Range range;

    public LockTable(Gates<LockState> gates, Storage storage, DomainLabel domain) {
        this.gates = gates;
        this.domain = domain;
        this.size = storage.layout().names().entries();
        this.range = new Range(
                storage.registers(),
                storage.layout().nameEntry(),
                storage.growsWithUse() ? Math.min(FIRST_RANGE, size) : size);
    }

    /** Returns the gate of the name's entry, after giving it one if need be. */
    public Gate<LockState> open(Name name) {
        for (Range tried = range; ; range = tried) {
            Gate<LockState> gate = gates.findOrInsert(name, tried);
            if (gate != null) {
                return gate;
            }
            if (tried.to() == size) {
                throw new DomainFullException(
                        Setting.NAMES.key(),
                        "No room for the " + name + ": all " + size + " names of " + domain + " are in use."
                                + " The status shows by what; a lock whose holder died counts until it is next unlocked,"
                                + " or forgotten by forgetDeadHolders() or \"java -jar conclave.jar forget\"."
                                + " Raise the setting \"names\". " + domain.howToResize());
            }
            tried = new Range(tried.registers(), tried.layout(), Math.min(2 * tried.to(), size));
        }
    }

    public long wins(WinPath path) {
        long wins = 0;
        for (Gate<LockState> gate : gates.all()) {
            wins += gate.local().wins(path);
        }
        return wins;
    }

    /** Tells whether user code holds any lock through this member. */
    public boolean hasHolder() {
        for (Gate<LockState> gate : gates.all()) {
            if (gate.local().isHandedOut()) {
                return true;
            }
        }
        return false;
    }
}
