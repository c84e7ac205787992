package dev.conclave.consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.conclave.consumer.Checkout.Artifact;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The jars that this build has just made. */
class BuiltPackageIT extends ConsumerContract {
    @Override
    void install() throws IOException {
        repository.installPackagesOf(Checkout.CURRENT);
    }

    @ParameterizedTest
    @CsvSource({
        "CORE, dev/conclave/Conclave",
        "OFFHEAP, dev/conclave/memory/Crash",
        "ZOOKEEPER, dev/conclave/zookeeper/ZooKeeperEngine",
        "STARTER, dev/conclave/spring/Exclusive"
    })
    void eachArtifactHasSourcesAndJavadoc(Artifact artifact, String type) throws IOException {
        assumeFalse(Boolean.getBoolean("build.skipsJavadoc"), "This build makes no Javadoc");

        assertThat(entries(Checkout.CURRENT.sourcesJar(artifact))).contains(type + ".java");
        assertThat(entries(Checkout.CURRENT.javadocJar(artifact))).anyMatch(page -> page.endsWith(type + ".html"));
    }

    private static List<String> entries(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream().map(ZipEntry::getName).toList();
        }
    }
}
