package dev.conclave.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.offheap.engine.HostEngine;
import dev.conclave.testing.Child;
import dev.conclave.testing.Jdks;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.Logger;

/** A JVM's first call meets every small number of free descriptors. It is refused until there are enough, then works. */
class FewDescriptorsTest extends Host {
    @ParameterizedTest
    @CsvSource({"17,open", "17,inspect", "17,choose", "25,open", "25,inspect", "25,choose"})
    void aRefusalLeavesNothingBroken(int jdk, String call) throws IOException {
        if (call.equals("inspect")) {
            open();
        }
        assertRefusedUntilItWorks(jdk, List.of("-cp", jars()), sandbox.directory(), call);
    }

    /** Each class takes a descriptor to load, each jar one to search it, and a long path one for its alias. */
    @Test
    void norDoesItWithClassesInDirectoriesManyJarsAndALongPath() throws IOException {
        assertRefusedUntilItWorks(17, List.of(), sandbox.directory().resolve("d".repeat(200)), "open-prepared");
    }

    @Test
    void norDoesItWithChronicle() throws IOException {
        List<String> flags = new ArrayList<>(Child.CHRONICLE_FLAGS);
        flags.add("-Dorg.slf4j.simpleLogger.defaultLogLevel=warn");
        assertRefusedUntilItWorks(17, flags, sandbox.directory(), "open-prepared");
    }

    private void assertRefusedUntilItWorks(int jdk, List<String> flags, Path directory, String call)
            throws IOException {
        List<String> command = Child.java(flags, Starved.class, directory.toString(), call);
        command.set(0, Jdks.java(jdk));
        // The JVM would otherwise open its control group's files now and then.
        command.add(1, "-XX:-UseContainerSupport");
        command.addAll(0, List.of("sh", "-c", "ulimit -n 256; exec \"$@\"", "sh"));
        Child child = sandbox.own(new Child(new ProcessBuilder(command)));

        List<String> refusals = new ArrayList<>();
        for (String line = child.readLine(); !line.equals("done"); line = child.readLine()) {
            refusals.add(line);
        }

        assertThat(refusals)
                .isNotEmpty()
                .allSatisfy(refusal -> assertThat(refusal).contains("free file descriptors", "ulimit -n"));
        assertThat(child.awaitExit()).isZero();
        assertThat(child.errors()).isEmpty();
    }

    /** A class path that has the library in a jar, from which a class loads without a further descriptor. */
    private String jars() {
        String library = sandbox.directory().resolve("library.jar").toString();
        List<String> classPath = new ArrayList<>(List.of(library));
        List<String> pack = new ArrayList<>(List.of("--create", "--no-compress", "--file", library));
        for (Class<?> needed : List.of(Starved.class, Conclave.class, HostEngine.class, Logger.class)) {
            String origin =
                    needed.getProtectionDomain().getCodeSource().getLocation().getPath();
            if (needed != Starved.class && Files.isDirectory(Path.of(origin))) {
                pack.addAll(List.of("-C", origin, "dev"));
            } else {
                classPath.add(origin);
            }
        }
        assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, pack.toArray(String[]::new)))
                .isZero();
        return String.join(File.pathSeparator, classPath);
    }
}
