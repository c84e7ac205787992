package dev.conclave.consumer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** How a command ended, with its standard output and error as one text. */
record Outcome(int exitCode, String output) {
    static Outcome of(Path directory, Duration patience, List<String> command)
            throws IOException, InterruptedException {
        Path log = Files.createTempFile(directory, "output", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        try (Child child = new Child(builder)) {
            boolean ended = child.process().waitFor(patience.toSeconds(), TimeUnit.SECONDS);
            String output = Files.readString(log);
            assertThat(ended).as("%s ends. It said:%n%s", command, output).isTrue();
            return new Outcome(child.awaitExit(), output);
        } finally {
            Files.delete(log);
        }
    }

    /** Returns the output of a command that must have succeeded. */
    String success() {
        assertThat(exitCode).as("The exit code after:%n%s", output).isZero();
        return output;
    }
}
