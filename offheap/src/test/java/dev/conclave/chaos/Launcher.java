package dev.conclave.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;

/** Forks workers. Starting JVMs is most of a run's cost, so they share an archive of the classes that they load. */
final class Launcher {
    private final String classPath;
    private final Path archive;

    /** Makes the archive in {@code scratch}, from a worker that runs alone for a moment. */
    Launcher(Path scratch) throws IOException {
        classPath = classPathOfJars(scratch);
        archive = scratch.resolve("worker.jsa");
        Conclave.builder(Sandbox.DOMAIN).directory(scratch).names(4).open().close();
        Witness witness = new Witness(scratch);
        try (Child model = fork("-XX:ArchiveClassesAtExit=", scratch, 1, Backend.CHRONICLE, Bug.NONE)) {
            model.send("");
            Sandbox.eventually()
                    .until(() -> witness.terms() > 2 || !model.process().isAlive());
            model.process().getOutputStream().close();
            assertThat(model.awaitExit()).as(model.errors()).isZero();
        }
    }

    Child fork(Path directory, int number, Backend backend, Bug bug) {
        return fork("-XX:SharedArchiveFile=", directory, number, backend, bug);
    }

    private Child fork(String archiveFlag, Path directory, int number, Backend backend, Bug bug) {
        List<String> flags = new ArrayList<>(
                List.of("-cp", classPath, archiveFlag + archive, "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn"));
        if (backend == Backend.CHRONICLE) {
            flags.addAll(Child.CHRONICLE_FLAGS);
        }
        return new Child(new ProcessBuilder(Child.java(
                flags, Worker.class, directory.toString(), Integer.toString(number), backend.name(), bug.name())));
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
