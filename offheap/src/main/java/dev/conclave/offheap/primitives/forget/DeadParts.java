package dev.conclave.offheap.primitives.forget;

import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.Mark;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Gates;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.Part;
import dev.conclave.offheap.names.PartName;
import dev.conclave.offheap.place.Storage;
import dev.conclave.offheap.primitives.lock.LockState;
import dev.conclave.offheap.primitives.lock.Locks;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Forgets the deaths that read-write locks, semaphores and run-once objects have on record. It waits for nobody and
 * needs no room for a name.
 */
public final class DeadParts {
    /*
     * The API cannot do this. A caller cannot ask for one permit, whose index may even be beyond today's number, and a
     * reset would also forget a success that came after the look.
     *
     * Each record is changed only under its entry's lock, and a live member never unlocks with its own record standing.
     * So a record that is found under that lock is a dead member's.
     */

    private final Registers registers;
    private final TableLayout table;
    private final NameEntry layout;
    private final Gates<LockState> gates;
    private final Locks locks;

    public DeadParts(Storage storage, Gates<LockState> gates, Locks locks) {
        this.registers = storage.registers();
        this.table = storage.layout().names();
        this.layout = storage.layout().nameEntry();
        this.gates = gates;
        this.locks = locks;
    }

    /** Returns the names of the objects in which it forgot a death. It looks only at those called {@code only}, if given. */
    public SortedSet<String> forget(@Nullable String only) {
        SortedSet<String> forgotten = new TreeSet<>();
        for (int i = 0; i < table.entries(); i++) {
            Entry entry = NameTable.named(registers, table, i);
            PartName part = entry == null ? null : PartName.at(registers, entry.at());
            if (entry == null || part == null || !hasRecord(part.part(), entry)) {
                continue;
            }
            Name name = Name.ofPartAt(registers, entry.at(), part);
            if (NameTable.isNamed(registers, entry)
                    && (only == null || isCalled(only, part, name))
                    && forgetUnderLock(part.part(), name)) {
                forgotten.add(part.text());
            }
        }
        return forgotten;
    }

    /** A long name may be given whole, or cut short as the status shows it. */
    private static boolean isCalled(String text, PartName part, Name name) {
        return text.equals(part.text()) || name.equals(new Name(new PartName(part.part(), part.index(), text)));
    }

    /** Tells whether the entry names a member, dead or alive, and stays for that reason. */
    private boolean hasRecord(Part part, Entry entry) {
        return switch (part) {
            case PERMIT -> registers.read(entry.at() + NameEntry.OWNER) != 0;
            case READ_WRITE_LOCK, ONCE -> Mark.member(registers.read(layout.leaseExpiry(entry.at()))) != 0;
            case READERS, SEMAPHORE -> false;
        };
    }

    private boolean forgetUnderLock(Part part, Name name) {
        Gate<LockState> gate = gates.find(name);
        if (gate == null || !locks.tryAcquire(gate)) {
            return false;
        }
        try {
            if (part == Part.PERMIT) {
                // Unlocking forgets it.
                return gate.local().previousHolderDied();
            }
            boolean died = hasRecord(part, gate.entry());
            if (died) {
                registers.write(layout.leaseExpiry(gate.entry().at()), Mark.NONE);
            }
            return died;
        } finally {
            locks.release(gate);
        }
    }
}
