package dev.conclave.offheap.choice;

import dev.conclave.core.register.CasRegisters;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Binds cells to one set. Rabin's protocol is safe only among callers with the same set, so a caller may start it only
 * once each of its cells bears the digest of its set. A seal is set once, so of two sets that share a cell at most one
 * is ever chosen from.
 */
final class Sealing {
    private Sealing() {}

    /** Seals the cells with these identities, or returns one that is sealed for another set. */
    static OptionalInt seal(CasRegisters seals, long[] identities) {
        long seal = CellFormat.sealOf(Arrays.stream(identities));
        // In one order for all callers, two rival sets meet at their first common cell, and cannot each spoil the
        // other.
        List<Integer> cells = IntStream.range(0, identities.length)
                .boxed()
                .sorted(Comparator.comparingLong(cell -> identities[cell]))
                .toList();
        // Looking first means that a latecomer with the wrong set seals nothing.
        for (int cell : cells) {
            long found = seals.read(cell);
            if (found != 0 && found != seal) {
                return OptionalInt.of(cell);
            }
        }
        for (int cell : cells) {
            if (!seals.compareAndSet(cell, 0, seal) && seals.read(cell) != seal) {
                return OptionalInt.of(cell);
            }
        }
        return OptionalInt.empty();
    }
}
