package dev.conclave.offheap.tools.cli;

import dev.conclave.DomainStatus.ElectionState;
import dev.conclave.testing.Child;
import dev.conclave.testing.Sandbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs the built jar against a sandbox's domain. */
public final class ConclaveJar {
    public static final Path PATH = Path.of("target", "conclave.jar").toAbsolutePath();

    /** All that a finished process said. */
    public record Result(int exitCode, String out, String err) {}

    private final Sandbox sandbox;

    public ConclaveJar(Sandbox sandbox) {
        this.sandbox = sandbox;
    }

    /** The start of a command for a JVM that starts quickly. */
    public static List<String> java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData"));
        command.addAll(List.of(arguments));
        return command;
    }

    static List<String> bare(String... arguments) {
        List<String> command = java("-jar", PATH.toString());
        command.addAll(List.of(arguments));
        return command;
    }

    /** A subcommand, with the sandbox's domain and directory. */
    List<String> command(String name, String... arguments) {
        List<String> command = bare(
                name,
                "--domain",
                Sandbox.DOMAIN,
                "--directory",
                sandbox.directory().toString());
        command.addAll(List.of(arguments));
        return command;
    }

    public Child start(String name, String... arguments) {
        return start(command(name, arguments));
    }

    public Child start(List<String> command) {
        return sandbox.own(new Child(new ProcessBuilder(command)));
    }

    Result finish(String name, String... arguments) {
        return finish(command(name, arguments));
    }

    public Result finish(List<String> command) {
        return finish(new ProcessBuilder(command));
    }

    /** Standard error goes to a file, so that it is complete when the process has ended. */
    Result finish(ProcessBuilder builder) {
        try {
            Path errors = Files.createTempFile("conclave", ".err");
            try (Child child = new Child(builder.redirectError(errors.toFile()))) {
                StringBuilder out = new StringBuilder();
                for (Optional<String> line = child.nextLine(); line.isPresent(); line = child.nextLine()) {
                    out.append(line.get()).append('\n');
                }
                return new Result(child.awaitExit(), out.toString(), Files.readString(errors, StandardCharsets.UTF_8));
            } finally {
                Files.delete(errors);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void awaitError(Child child, String text) {
        Sandbox.eventually().until(child::errors, errors -> errors.contains(text));
    }

    /** The domain's only election. */
    public ElectionState election() {
        return sandbox.builder().inspect().elections().get(0);
    }
}
