package dev.conclave.choice;

import static dev.conclave.core.choice.ChoiceCoordination.MARK;

import dev.conclave.choice.CellFile.Glimpse;
import dev.conclave.core.choice.ChoiceCoordination;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.file.FileSystemType;
import dev.conclave.text.Quoting;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One call of {@link dev.conclave.Choice#among}. */
public final class DirectoryChoice {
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

    /** Checks the arguments, and touches no file. */
    public DirectoryChoice(String name, List<Path> directories) {
        CellFormat format = new CellFormat(name);
        failures = new Failures(name, format.fileName());
        cells = List.copyOf(directories).stream()
                .map(directory -> new CellFile(failures, format, directory))
                .toList();
        if (cells.isEmpty()) {
            throw new IllegalArgumentException("The choice " + Quoting.quote(name) + " needs at least one directory");
        }
    }

    /** Returns the chosen directory once the choice is on disk. */
    public Path choose() {
        checkDirectories();
        CellFile chosen = cells.get(earlierChoice().orElseGet(this::takePart));
        chosen.force();
        return chosen.directory();
    }

    private void checkDirectories() {
        Map<Object, Path> seen = new HashMap<>();
        for (CellFile cell : cells) {
            Path directory = cell.directory();
            if (!Files.isDirectory(directory)) {
                throw failures.missing(directory);
            }
            if (!Files.isWritable(directory)) {
                throw failures.unwritable(directory);
            }
            refuseNetwork(directory);
            Path earlier = seen.put(keyOf(directory), directory);
            if (earlier != null) {
                throw failures.repeated(earlier, directory);
            }
        }
    }

    /** Compare-and-swap on a mapped cell is atomic within one kernel only. */
    private void refuseNetwork(Path directory) {
        try {
            FileSystemType type = FileSystemType.of(directory);
            if (type.isNetwork()) {
                throw failures.remote(directory, type.name());
            }
        } catch (IOException e) {
            throw failures.inaccessible("read", directory, e);
        }
    }

    /** The same for all paths of a directory, through links and bind mounts. */
    private Object keyOf(Path directory) {
        try {
            Object key =
                    Files.readAttributes(directory, BasicFileAttributes.class).fileKey();
            return key != null ? key : directory.toRealPath();
        } catch (IOException e) {
            throw failures.inaccessible("read", directory, e);
        }
    }

    /**
     * Finds a finished choice without mapping anything, since a mapping lasts until it is collected. It also refuses a
     * directory that is not in a sealed set before a stray cell is created there, as on an unmounted disk's mount
     * point.
     */
    private OptionalInt earlierChoice() {
        if (glimpses().stream().allMatch(glimpse -> glimpse.seal() == 0)) {
            return OptionalInt.empty();
        }
        // A second look, because a cell may have been created between the look at it and the look at the seal.
        List<Glimpse> glimpses = glimpses();
        for (int cell = 0; cell < cells.size(); cell++) {
            if (glimpses.get(cell).identity() == 0) {
                throw failures.outsideTheSet(cells.get(cell).directory());
            }
        }
        long seal = CellFormat.sealOf(glimpses.stream().mapToLong(Glimpse::identity));
        int[] marked =
                indexes().filter(cell -> glimpses.get(cell).value() == MARK).toArray();
        boolean finished = marked.length == 1 && glimpses.stream().allMatch(glimpse -> glimpse.seal() == seal);
        return finished ? OptionalInt.of(marked[0]) : OptionalInt.empty();
    }

    private int takePart() {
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

    private List<Glimpse> glimpses() {
        return cells.stream().map(CellFile::glimpse).toList();
    }

    private IntStream indexes() {
        return IntStream.range(0, cells.size());
    }
}
