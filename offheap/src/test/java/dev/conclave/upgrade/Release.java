package dev.conclave.upgrade;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.conclave.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the last release from the git history, once for each clean build. */
final class Release {
    private static final String COMMIT = "43ce534";
    private static final String VERSION = "0.1.0";
    private static final Path TREE = Path.of("target", "release-" + COMMIT).toAbsolutePath();

    static final Path CONCLAVE_JAR = TREE.resolve("offheap/target/conclave.jar");

    private Release() {}

    /** Without the history this skips the test, unless the property {@code conclave.requireRelease} is true. */
    static void build() throws IOException, InterruptedException {
        // Test classes run in several JVMs at once. Closing the channel unlocks.
        try (FileChannel turn = FileChannel.open(Path.of(TREE + ".lock"), CREATE, WRITE)) {
            turn.lock();
            buildUnlessBuilt();
        }
    }

    private static void buildUnlessBuilt() throws IOException, InterruptedException {
        Path done = TREE.resolve("built");
        if (Files.exists(done)) {
            return;
        }
        Sandbox.delete(TREE);
        Files.createDirectories(TREE);
        // The shell reports a missing git by its exit code, as git does a missing commit.
        if (run("sh", "-c", "git cat-file -e " + COMMIT + "^{commit}") != 0) {
            String reason = "The release " + COMMIT + " is not in the git history: " + output();
            assertThat(Boolean.getBoolean("conclave.requireRelease")).as(reason).isFalse();
            System.err.println("Skipping the upgrade test. " + reason);
            abort(reason);
        }
        succeed(
                "sh",
                "-ec",
                "git -C \"$(git rev-parse --show-toplevel)\" archive -o \"$PWD/sources.tar\" " + COMMIT
                        + " -- . ':!*/src/test/*'; tar -xf sources.tar");
        succeed(maven("-Pquick", "-DskipTests", "--projects", "offheap", "--also-make", "package"));
        Files.createFile(done);
    }

    /** The release's jars, the tests' classes and the other libraries, but nothing of the current product. */
    static String classPath() {
        Stream<String> product = Stream.of("core", "offheap")
                .map(module -> TREE.resolve(module + "/target/conclave-" + module + "-" + VERSION + ".jar"))
                .map(Path::toString);
        Stream<String> others = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> new File(entry).getName().matches("test-classes|(?!conclave-).*\\.jar"));
        return Stream.concat(product, others).collect(Collectors.joining(File.pathSeparator));
    }

    private static String[] maven(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                "--batch-mode",
                "--quiet",
                "-Dmaven.repo.local=" + System.getProperty("maven.repository")));
        String settings = System.getProperty("maven.settings", "");
        if (Files.isRegularFile(Path.of(settings))) {
            command.addAll(List.of("--settings", settings));
        }
        command.addAll(List.of(arguments));
        return command.toArray(String[]::new);
    }

    private static void succeed(String... command) throws IOException, InterruptedException {
        assertThat(run(command)).as("%s said:%n%s", List.of(command), output()).isZero();
    }

    private static int run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(TREE.toFile())
                .redirectErrorStream(true)
                .redirectOutput(TREE.resolve("output").toFile())
                .start();
        try {
            assertThat(process.waitFor(10, TimeUnit.MINUTES))
                    .as("%s ends", List.of(command))
                    .isTrue();
            return process.exitValue();
        } finally {
            process.destroyForcibly();
        }
    }

    private static String output() throws IOException {
        return Files.readString(TREE.resolve("output"));
    }
}
