package dev.conclave.offheap.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Choice;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens the cells that a release with cell version 1 left in a, b and c, when it chose b under the name "spool". */
class CellCompatibilityTest {
    private static final String CELL = ".conclave-choice-627c012b20c46af50a2a1164318d3eff";

    @Test
    void aStoredChoiceStands(@TempDir Path root) throws IOException {
        List<Path> directories = new ArrayList<>();
        for (String name : List.of("c", "a", "b")) {
            Path directory = Files.createDirectory(root.resolve(name));
            Files.write(directory.resolve(CELL), stored(directory));
            directories.add(directory);
        }

        assertThat(Choice.among("spool", directories)).isEqualTo(root.resolve("b"));

        for (Path directory : directories) {
            assertThat(directory.toFile().list()).containsExactly(CELL);
            assertThat(directory.resolve(CELL)).hasBinaryContent(stored(directory));
        }
    }

    private byte[] stored(Path directory) throws IOException {
        try (InputStream cell = getClass().getResourceAsStream("version-1." + directory.getFileName() + ".cell")) {
            return cell.readAllBytes();
        }
    }
}
