package dev.conclave.offheap.choice;

import static dev.conclave.core.choice.ChoiceCoordination.MARK;

import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.choice.CellFile.Glimpse;
import dev.conclave.offheap.place.host.file.FileSystemType;
import dev.conclave.offheap.place.host.file.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** One call of {@link dev.conclave.Choice#among}. */
public final class DirectoryChoice {
    private final Failures failures;
    private final List<CellFile> cells;

    /** Checks the arguments, and touches none of the directories. */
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
        CellFile chosen = cells.get(earlierChoice().orElseGet(() -> new Stages(failures, cells).takePart()));
        chosen.force();
        return chosen.directory();
    }

    private void checkDirectories() {
        Map<Object, Path> seen = new HashMap<>();
        for (CellFile cell : cells) {
            Path directory = cell.directory();
            if (Spelling.isGarbled(directory)) {
                throw failures.garbled(directory);
            }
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

    private List<Glimpse> glimpses() {
        return cells.stream().map(CellFile::glimpse).toList();
    }

    private IntStream indexes() {
        return IntStream.range(0, cells.size());
    }
}
