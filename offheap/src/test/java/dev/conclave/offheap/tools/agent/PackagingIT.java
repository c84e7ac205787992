package dev.conclave.offheap.tools.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.offheap.engine.HostEngine;
import dev.conclave.offheap.tools.cli.ConclaveJar;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class PackagingIT {
    private static List<String> filesIn(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream()
                    .filter(entry -> !entry.isDirectory())
                    .map(ZipEntry::getName)
                    .toList();
        }
    }

    @Test
    void theAgentShowsAnApplicationNothingButItsLauncher() throws IOException {
        assertThat(filesIn(ConclaveJar.PATH))
                .filteredOn(name -> !name.startsWith("META-INF/conclave/"))
                .containsExactlyInAnyOrder(
                        "META-INF/MANIFEST.MF",
                        "dev/conclave/offheap/tools/agent/Launcher.class",
                        "dev/conclave/offheap/tools/agent/PayloadLoader.class");
    }

    @Test
    void theLibraryHoldsNeitherTheToolsNorTheirDependencies() throws IOException, URISyntaxException {
        Path library = Path.of(HostEngine.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());

        assertThat(filesIn(library))
                .contains("dev/conclave/offheap/engine/HostEngine.class")
                .noneMatch(name -> name.matches("dev/conclave/offheap/tools/.*|.*(picocli|slf4j).*"));
    }
}
