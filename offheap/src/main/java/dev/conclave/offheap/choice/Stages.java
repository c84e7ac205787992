package dev.conclave.offheap.choice;

import static dev.conclave.core.choice.ChoiceCoordination.MARK;

import dev.conclave.core.choice.ChoiceCoordination;
import dev.conclave.core.register.CasRegisters;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/** Takes a choice that may be unfinished to its end. */
final class Stages {
    /*
     * A choice goes through three stages: every cell gets an identity, every cell is sealed, one cell is marked. Any
     * caller can do any step, and none is ever undone, so a caller that is killed leaves nothing to repair.
     *
     * Each caller flushes a stage before it starts the next, even if it wrote nothing, because the writer may have died
     * before flushing. So also after a power failure a seal proves that all cells of its set exist, and a mark proves
     * that all are sealed. The values of unmarked cells may fall back, which is harmless: nobody marks a cell before
     * visiting every other, and so finding the mark.
     */

    private static final int GROUP_SIZE = 256;

    /** More than ties can ever raise a cell to, as each further group is 256 times less likely to be needed. */
    private static final long MAX_VALUE = Integer.MAX_VALUE;

    private final Failures failures;
    private final List<CellFile> cells;

    Stages(Failures failures, List<CellFile> cells) {
        this.failures = failures;
        this.cells = cells;
    }

    /** Returns the index of the chosen cell. */
    int takePart() {
        // Not seeded from the clock: callers that start together must not draw the same identity for different cells.
        RandomGenerator random = new SecureRandom();
        List<ByteBuffer> mapped = cells.stream().map(CellFile::map).toList();

        long[] identities = identify(new MappedCells(mapped, CellFormat.IDENTITY), random);
        cells.forEach(CellFile::force);
        cells.forEach(CellFile::forceDirectoryEntry);

        Sealing.seal(new MappedCells(mapped, CellFormat.SEAL), identities).ifPresent(cell -> {
            throw failures.sealedForAnotherSet(cells.get(cell).directory());
        });
        cells.forEach(CellFile::force);

        CasRegisters values = new MappedCells(mapped, CellFormat.VALUE);
        checkValues(values);
        return ChoiceCoordination.randomized(cells.size(), GROUP_SIZE)
                .choose(values, 0, random.nextInt(cells.size()), 0, random::nextInt);
    }

    private long[] identify(CasRegisters registers, RandomGenerator random) {
        long[] identities = new long[cells.size()];
        Map<Long, Path> seen = new HashMap<>();
        for (int cell = 0; cell < identities.length; cell++) {
            registers.compareAndSet(cell, 0, random.nextLong() | 1);
            identities[cell] = registers.read(cell);
            Path directory = cells.get(cell).directory();
            Path earlier = seen.put(identities[cell], directory);
            if (earlier != null) {
                throw failures.copied(earlier, directory);
            }
        }
        return identities;
    }

    private void checkValues(CasRegisters values) {
        boolean markSeen = false;
        for (int cell = 0; cell < cells.size(); cell++) {
            long value = values.read(cell);
            if (value < MARK || value > MAX_VALUE) {
                throw failures.damaged(cells.get(cell).path(), "is damaged: it holds the impossible value " + value);
            }
            if (value == MARK && markSeen) {
                throw failures.damaged(cells.get(cell).path(), "is marked as chosen, and so is another cell");
            }
            markSeen |= value == MARK;
        }
    }
}
