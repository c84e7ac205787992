package dev.conclave.consumer;

import dev.conclave.consumer.Checkout.Artifact;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A local Maven repository with a group {@code dev.conclave} of its own. Every other group is a link into the user's
 * repository, so that nothing is copied or downloaded twice.
 */
final class ScratchRepository {
    /** Enough to download every plugin and build everything on a loaded machine. */
    private static final Duration PATIENCE = Duration.ofMinutes(30);

    private static final Path GROUP = Path.of("dev", "conclave");

    private final Path root;

    ScratchRepository(Path root) throws IOException {
        this.root = root;
        Path users = Path.of(System.getProperty("maven.repository")).toAbsolutePath();
        Path own = root;
        for (Path step : GROUP) {
            Files.createDirectories(own.resolve(step));
            linkAllBut(step, users, own);
            users = users.resolve(step);
            own = own.resolve(step);
        }
    }

    private static void linkAllBut(Path name, Path from, Path into) throws IOException {
        if (Files.isDirectory(from)) {
            try (DirectoryStream<Path> groups = Files.newDirectoryStream(from, Files::isDirectory)) {
                for (Path group : groups) {
                    if (!group.endsWith(name) && !group.getFileName().toString().startsWith(".")) {
                        Files.createSymbolicLink(into.resolve(group.getFileName()), group);
                    }
                }
            }
        }
    }

    /** Installs the jars that a build has left in a checkout, with their POMs. */
    void installPackagesOf(Checkout built) throws IOException {
        install("conclave-parent", "pom", built.root().resolve("pom.xml"));
        for (Artifact artifact : Artifact.values()) {
            install(artifact.id, "pom", built.folder(artifact).resolve("pom.xml"));
            install(artifact.id, "jar", built.jar(artifact));
        }
    }

    private void install(String id, String extension, Path file) throws IOException {
        Path folder = Files.createDirectories(group().resolve(id).resolve(Checkout.VERSION));
        Files.copy(file, folder.resolve(id + "-" + Checkout.VERSION + "." + extension));
    }

    Path group() {
        return root.resolve(GROUP);
    }

    /** Runs the Maven that runs this test, with the same settings, on this repository. */
    void maven(Path project, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                "--batch-mode",
                "--quiet",
                "-Dmaven.repo.local=" + root));
        String settings = System.getProperty("maven.settings", "");
        if (Files.isRegularFile(Path.of(settings))) {
            command.addAll(List.of("--settings", settings));
        }
        if ("offline=true".equals(System.getProperty("maven.mode"))) {
            command.add("--offline");
        }
        command.addAll(List.of(arguments));
        Outcome.of(project, PATIENCE, command).success();
    }
}
