package dev.conclave.chaos;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one worker says about itself, in shared memory, so that it can be read while the worker is stopped.
 *
 * @param member its current member's id, or zero
 * @param ordered one from the conductor's order to rejoin until the worker has done so
 * @param rejoining one while it closes a member or opens the next
 */
@SuppressWarnings("EnumOrdinal") // Every process runs the same build.
record Logbook(int worker, Cell member, Cell ordered, Cell rejoining, List<Locker> lockers) {
    static final int LOCKERS = 2;

    private static final int CELLS = 8;

    /** One locking thread: the call that it is in, and how many holds it has completed. */
    record Locker(Cell call, Cell holds) {
        void enter(Phase phase) {
            call.set(phase.ordinal() + 1);
        }

        void leave() {
            call.set(0);
        }

        boolean isIn(Phase phase) {
            return call.get() == phase.ordinal() + 1;
        }
    }

    static Cell mapAll(Path directory) throws IOException {
        return Cell.map(directory.resolve("logbooks"), Witness.MAX_WORKERS * CELLS);
    }

    static Logbook of(Cell all, int worker) {
        Cell first = all.plus(worker * CELLS);
        List<Locker> lockers = IntStream.range(0, LOCKERS)
                .mapToObj(i -> new Locker(first.plus(3 + 2 * i), first.plus(4 + 2 * i)))
                .toList();
        return new Logbook(worker, first, first.plus(1), first.plus(2), lockers);
    }
}
