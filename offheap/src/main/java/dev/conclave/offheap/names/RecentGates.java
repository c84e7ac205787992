package dev.conclave.offheap.names;

import org.jspecify.annotations.Nullable;

/**
 * Remembers the gates of names that were used lately, so that a new handle need not encode its name and search the table.
 * Threads race on it: a gate is safely published by its final fields, and its user checks that it is still live.
 *
 * @param <S> see {@link Gate}
 */
public final class RecentGates<S> {
    private static final int MAX_CELLS = 1 << 14;

    private final @Nullable Gate<S>[] cells;

    /** Creates a cache for one kind of names, in a table with so many entries. */
    @SuppressWarnings("unchecked")
    public RecentGates(int entries) {
        cells = (Gate<S>[]) new Gate<?>[Math.min(MAX_CELLS, Integer.highestOneBit(entries) * 4)];
    }

    public @Nullable Gate<S> find(String name) {
        int cell = cellOf(name);
        Gate<S> gate = cells[cell];
        if (gate == null || gate.name().text().equals(name)) {
            return gate;
        }
        gate = cells[cell ^ 1];
        return gate != null && gate.name().text().equals(name) ? gate : null;
    }

    /** Each name has two cells. The gate that was in its first moves to the second. */
    public void add(Gate<S> gate) {
        String name = gate.name().text();
        int cell = cellOf(name);
        Gate<S> displaced = cells[cell];
        if (displaced != null && !displaced.name().text().equals(name)) {
            cells[cell ^ 1] = displaced;
        }
        cells[cell] = gate;
    }

    private int cellOf(String name) {
        return ((name.hashCode() * 0x9E3779B9) >>> 16) & (cells.length - 1);
    }
}
