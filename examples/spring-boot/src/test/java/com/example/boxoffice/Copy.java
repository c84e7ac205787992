package com.example.boxoffice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One process of the executable jar. Closing it kills it. */
record Copy(Process process, Path logFile) implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(3);
    static final String REPORTED_TERM = "Reported .* term (\\d+)\\R";

    /** Copies that are started in one directory share their records and their domain. */
    static Copy start(Path directory, String... jvmOptions) throws IOException {
        return run(directory, List.of(jvmOptions), officeArguments(domainIn(directory)));
    }

    /** A Conclave directory of its own stands for a host of its own. The records are still shared. */
    static Copy startInCluster(Path directory, String host, long zooKeeperPort) throws IOException {
        List<String> arguments = new ArrayList<>(officeArguments(directory.resolve(host)));
        arguments.addAll(
                List.of("--spring.profiles.active=cluster", "--box-office.zookeeper=127.0.0.1:" + zooKeeperPort));
        return run(directory, List.of(), arguments);
    }

    static Copy startZooKeeper(Path directory, String port) throws IOException {
        return run(directory, List.of(), List.of("zookeeper", port));
    }

    private static List<String> officeArguments(Path domain) {
        return List.of("--server.port=0", "--conclave.directory=" + domain, "--box-office.report-every=20ms");
    }

    private static Copy run(Path directory, List<String> jvmOptions, List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions);
        command.addAll(List.of(
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + directory,
                "-jar",
                System.getProperty("box-office.jar")));
        command.addAll(arguments);
        Path logFile = Files.createTempFile(directory, "copy", ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(logFile.toFile())
                .start();
        return new Copy(process, logFile);
    }

    static Path domainIn(Path directory) {
        return directory.resolve("domain");
    }

    String log() throws IOException {
        return Files.readString(logFile);
    }

    /** Returns the number that the pattern captures, for each match in the log. */
    List<Long> logged(String pattern) throws IOException {
        return Pattern.compile(pattern)
                .matcher(log())
                .results()
                .map(match -> Long.parseLong(match.group(1)))
                .toList();
    }

    long awaitLogged(String pattern) throws IOException {
        await().atMost(PATIENCE)
                .until(() -> !process.isAlive() || !logged(pattern).isEmpty());
        assertThat(logged(pattern)).as(log()).isNotEmpty();
        return logged(pattern).get(0);
    }

    int awaitPort() throws IOException {
        return Math.toIntExact(awaitLogged("Tomcat started on port (\\d+) "));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
