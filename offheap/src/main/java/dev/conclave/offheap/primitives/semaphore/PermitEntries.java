package dev.conclave.offheap.primitives.semaphore;

import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.Part;
import dev.conclave.offheap.names.PartName;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the permits of one semaphore that look free, with reads only. A permit has an entry only while it needs one. */
final class PermitEntries {
    private record Known(Name name, @Nullable Entry entry) {}

    private final String text;
    private final int permits;
    private final Registers registers;
    private final NameTable table;
    private final Slots slots;

    /** A cache that threads may race on: its elements are safely published by their final fields. */
    private volatile @Nullable Known[] cache = {};

    PermitEntries(String text, int permits, Registers registers, NameTable table, Slots slots) {
        this.text = text;
        this.permits = permits;
        this.registers = registers;
        this.table = table;
        this.slots = slots;
    }

    /** Returns the lowest index from {@code from} on that no present member seems to hold, or -1. */
    int nextFree(int from) {
        for (int index = from; index < permits; index++) {
            Entry entry = lookUp(index).entry();
            if (entry == null || !slots.isPresent(registers.read(entry.at() + NameEntry.OWNER))) {
                return index;
            }
        }
        return -1;
    }

    /** Counts the free ones, but not beyond {@code limit}. */
    int countFree(int limit) {
        int free = 0;
        for (int from = 0; free < limit; free++) {
            from = nextFree(from) + 1;
            if (from == 0) {
                break;
            }
        }
        return free;
    }

    Name name(int index) {
        return lookUp(index).name();
    }

    private Known lookUp(int index) {
        @Nullable Known[] all = cache;
        if (index >= all.length) {
            all = Arrays.copyOf(all, Math.min(permits, 2 * index + 1));
            cache = all;
        }
        Known known = all[index];
        if (known == null || known.entry() == null || !table.isNamed(known.entry())) {
            Name name = known != null ? known.name() : new Name(new PartName(Part.PERMIT, index, text));
            known = new Known(name, table.find(name));
            all[index] = known;
        }
        return known;
    }
}
