package dev.conclave.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.spi.ToolProvider;

/** Forks workers. Starting JVMs is most of a run's cost, so they share an archive of the classes that they load. */
final class Launcher {
    private static final List<String> FLAGS = List.of(
            // A small heap is quick to fill.
            "-Xmx32m",
            // Most workers die before compiling would pay.
            "-XX:CompileThresholdScaling=20",
            // The archive is mapped as it is, not rewritten for a random address.
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:ArchiveRelocationMode=0");

    private final String classPath;
    private final Path archive;
    private final boolean namespaces;

    /** Makes the archive in {@code scratch}, from a worker that runs alone for a moment. */
    Launcher(Path scratch) throws IOException {
        classPath = classPathOfJars(scratch);
        archive = scratch.resolve("worker.jsa");
        namespaces = areNamespacesPermitted(scratch);
        Conclave.builder(Sandbox.DOMAIN)
                .directory(scratch)
                .names(8)
                .decisions(4)
                .open()
                .close();
        Witness witness = new Witness(scratch);
        try (Child model = fork("-XX:ArchiveClassesAtExit=", scratch, 1, Setup.CHRONICLE, Bug.NONE)) {
            model.send("");
            Sandbox.eventually()
                    .until(() -> (witness.terms() > 2 && witness.agreements().round() > 5)
                            || !model.process().isAlive());
            model.process().getOutputStream().close();
            assertThat(model.awaitExit()).as(model.errors()).isZero();
        }
    }

    boolean permits(Setup setup) {
        return namespaces || setup != Setup.OWN_NAMESPACES;
    }

    Child fork(Path directory, int number, Setup setup, Bug bug) throws IOException {
        return fork("-XX:SharedArchiveFile=", directory, number, setup, bug);
    }

    /** Where the child of a worker that {@link Setup#FORKS_ON_ERROR} has its PID. */
    static Path childPidFile(Path directory, int number) {
        return directory.resolve("child-of-" + number);
    }

    private Child fork(String archiveFlag, Path directory, int number, Setup setup, Bug bug) throws IOException {
        List<String> command = new ArrayList<>();
        List<String> flags = new ArrayList<>(FLAGS);
        flags.addAll(List.of("-cp", classPath, archiveFlag + archive));
        switch (setup) {
            case PLAIN -> {}
            case CHRONICLE -> flags.addAll(Child.CHRONICLE_FLAGS);
            case OWN_NAMESPACES -> command.addAll(inOwnNamespaces(directory));
            // It sleeps for longer than a run waits for anything.
            case FORKS_ON_ERROR ->
                flags.add("-XX:OnOutOfMemoryError=sleep " + 3 * Child.PATIENCE.toSeconds()
                        + " >/dev/null 2>&1 & echo $! >" + childPidFile(directory, number));
        }
        Backend backend = setup == Setup.CHRONICLE ? Backend.CHRONICLE : Backend.JDK;
        command.addAll(Child.java(
                flags, Worker.class, directory.toString(), Integer.toString(number), backend.name(), bug.name()));
        return new Child(new ProcessBuilder(command));
    }

    private static List<String> inOwnNamespaces(Path directory) throws IOException {
        Path bootId = Files.writeString(Files.createTempFile(directory, "boot-id", ""), UUID.randomUUID() + "\n");
        List<String> wrapper = new ArrayList<>(List.of("unshare", "--pid", "--net", "--mount-proc", "--kill-child"));
        if (!"root".equals(System.getProperty("user.name"))) {
            wrapper.add("--map-root-user");
        }
        wrapper.addAll(List.of(
                "sh", "-ec", "mount --bind \"$0\" /proc/sys/kernel/random/boot_id; exec \"$@\"", bootId.toString()));
        return wrapper;
    }

    private static boolean areNamespacesPermitted(Path scratch) throws IOException {
        List<String> command = inOwnNamespaces(scratch);
        command.add("true");
        try (Child trial = new Child(new ProcessBuilder(command))) {
            return trial.awaitExit() == 0;
        } catch (UncheckedIOException notInstalled) {
            return false;
        }
    }

    /** An archive takes no class from a directory. */
    private static String classPathOfJars(Path scratch) {
        List<String> jars = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (entry.endsWith(".jar")) {
                jars.add(entry);
            } else if (!entry.isEmpty() && Files.isDirectory(Path.of(entry, "dev"))) {
                String jar = scratch.resolve(jars.size() + ".jar").toString();
                ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
                assertThat(tool.run(System.out, System.err, "-c0f", jar, "-C", entry, "dev"))
                        .isZero();
                jars.add(jar);
            }
        }
        return String.join(File.pathSeparator, jars);
    }
}
