package dev.conclave.offheap.names;

import static dev.conclave.offheap.format.TableLayout.GENERATION;
import static dev.conclave.offheap.format.TableLayout.KEY;
import static dev.conclave.offheap.format.TableLayout.NAME;
import static dev.conclave.offheap.format.TableLayout.STATE;

import dev.conclave.ConclaveException;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.TableLayout;

/** Gives names to the entries of a new table that nobody else can reach yet. */
public final class TableFiller {
    private static final long FIRST_GENERATION = 1;

    private final CasRegisters registers;
    private final TableLayout table;
    private final long seed;
    private final NameIndex index;

    public TableFiller(CasRegisters registers, TableLayout table, long seed) {
        this.registers = registers;
        this.table = table;
        this.seed = seed;
        this.index = new NameIndex(registers, table, seed);
    }

    /** Gives an unused entry the kind and name of another table's entry. It copies bytes, which need not be text. */
    public Entry name(int number, Registers source, Entry original) {
        Entry entry = new Entry(number, table.entry(number), FIRST_GENERATION);
        for (int i = NAME; i < STATE; i++) {
            registers.write(entry.at() + i, source.read(original.at() + i));
        }
        registers.write(entry.at() + KEY, source.read(original.at() + KEY));
        registers.write(entry.at() + GENERATION, entry.generation());
        registers.write(entry.at() + STATE, State.LIVE);
        if (!index.publish(Name.hashAt(registers, entry.at(), seed), entry)) {
            throw new ConclaveException("Too many names have one hash. Try again, which picks another hash.");
        }
        return entry;
    }
}
