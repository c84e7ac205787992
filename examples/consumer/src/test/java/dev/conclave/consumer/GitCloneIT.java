package dev.conclave.consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.conclave.consumer.Checkout.Artifact;
import dev.conclave.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The last commit, cloned and installed as the README says. */
@Tag("long")
class GitCloneIT extends ConsumerContract {
    private Checkout installed;

    @Override
    void install() throws Exception {
        assumeTrue(Files.exists(Checkout.CURRENT.root().resolve(".git")), "These sources are not in git");
        installed = cloneInto("conclave");
        repository.maven(installed.root(), "install", "-DskipTests");
    }

    @Test
    void onlyThePublishedArtifactsAreInstalled() {
        assertThat(repository.group().toFile().list())
                .containsExactlyInAnyOrder(
                        "conclave-parent",
                        Artifact.CORE.id,
                        Artifact.OFFHEAP.id,
                        Artifact.ZOOKEEPER.id,
                        Artifact.STARTER.id);
    }

    @Test
    void aBuildElsewhereGivesTheSameBytes() throws Exception {
        Checkout other = cloneInto("elsewhere");
        repository.maven(other.root(), "package", "-DskipTests", "--projects", Artifact.STARTER.folder, "--also-make");

        assertThat(jarsOf(other))
                .zipSatisfy(jarsOf(installed), (jar, first) -> assertThat(jar).hasSameBinaryContentAs(first));
    }

    private static List<Path> jarsOf(Checkout built) {
        Stream<Path> libraries = Stream.of(Artifact.values())
                .flatMap(each -> Stream.of(built.jar(each), built.sourcesJar(each), built.javadocJar(each)));
        return Stream.concat(libraries, Stream.of(built.conclaveJar(), built.conclaveJar(Artifact.ZOOKEEPER)))
                .toList();
    }

    private Checkout cloneInto(String folder) throws IOException, InterruptedException {
        String url = Checkout.CURRENT.root().toUri().toString();
        Outcome.of(workspace, Child.PATIENCE, List.of("git", "clone", "--quiet", url, folder))
                .success();
        return new Checkout(workspace.resolve(folder));
    }
}
