package dev.conclave.offheap.names;

import static dev.conclave.offheap.format.TableLayout.GENERATION;
import static dev.conclave.offheap.format.TableLayout.STATE;

import dev.conclave.core.register.CasRegisters;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.TableLayout;
import org.jspecify.annotations.Nullable;

/**
 * The hash index of a table. A cell holds 12 bits of a name's hash, 32 of its entry's generation, and the entry's
 * number plus one. Nothing deletes a cell: it goes stale for good when that generation ends, and is then overwritten.
 */
final class NameIndex {
    private static final int ENTRY_BITS = 20;
    private static final long ENTRY_MASK = (1L << ENTRY_BITS) - 1;
    private static final long TAG_MASK = -1L << (ENTRY_BITS + Integer.SIZE);

    private final CasRegisters registers;
    private final TableLayout table;
    private final long seed;

    NameIndex(CasRegisters registers, TableLayout table, long seed) {
        this.registers = registers;
        this.table = table;
        this.seed = seed;
    }

    /** Finds the entry that has this name, with reads only. */
    @Nullable
    Entry find(Name name) {
        long hash = name.hash(seed);
        for (int i = 0; i < table.cellsPerBucket(); i++) {
            Entry entry = target(registers.read(table.bucket(hash) + i), hash);
            if (entry != null && State.isNamed(registers.read(entry.at() + STATE)) && bears(entry, name)) {
                return entry;
            }
        }
        return null;
    }

    /** Adds a cell for a tentative entry, and returns false if its bucket has none to spare. */
    boolean publish(Name name, Entry entry) {
        return publish(name.hash(seed), entry);
    }

    boolean publish(long hash, Entry entry) {
        long cell = (hash & TAG_MASK) | (entry.generation() & 0xFFFF_FFFFL) << ENTRY_BITS | (entry.index() + 1);
        for (int i = 0; i < table.cellsPerBucket(); i++) {
            int at = table.bucket(hash) + i;
            long seen = registers.read(at);
            if (isStale(seen) && registers.compareAndSet(at, seen, cell)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Sends every other tentative entry of this name back to its {@link MemberId member}, and returns false if another
     * entry has the name already. Both of two rivals publish before they call this, so at least one sees the other.
     */
    boolean defeatRivals(Name name, Entry mine) {
        long hash = name.hash(seed);
        for (int i = 0; i < table.cellsPerBucket(); i++) {
            Entry rival = target(registers.read(table.bucket(hash) + i), hash);
            if (rival != null && rival.index() != mine.index() && !defeat(name, rival)) {
                return false;
            }
        }
        return true;
    }

    private boolean defeat(Name name, Entry rival) {
        while (true) {
            long state = registers.read(rival.at() + STATE);
            boolean tentative = State.status(state) == State.TENTATIVE;
            if (!(tentative || State.isNamed(state)) || !bears(rival, name)) {
                return true;
            }
            if (!tentative) {
                return false;
            }
            if (registers.compareAndSet(rival.at() + STATE, state, State.of(State.CLAIMED, State.detail(state)))) {
                return true;
            }
        }
    }

    /** A claimant raises the generation before it writes a name, so an unchanged generation vouches for the reads. */
    private boolean bears(Entry entry, Name name) {
        return name.isAt(registers, entry.at()) && registers.read(entry.at() + GENERATION) == entry.generation();
    }

    private @Nullable Entry target(long cell, long hash) {
        return (cell & TAG_MASK) == (hash & TAG_MASK) ? target(cell) : null;
    }

    private @Nullable Entry target(long cell) {
        int index = (int) (cell & ENTRY_MASK) - 1;
        if (index < 0 || index >= table.entries()) {
            return null;
        }
        int at = table.entry(index);
        long generation = registers.read(at + GENERATION);
        return (int) generation == (int) (cell >>> ENTRY_BITS) ? new Entry(index, at, generation) : null;
    }

    private boolean isStale(long cell) {
        Entry entry = target(cell);
        if (entry == null) {
            return true;
        }
        int status = State.status(registers.read(entry.at() + STATE));
        return status == State.FREE || status == State.CLAIMED;
    }
}
