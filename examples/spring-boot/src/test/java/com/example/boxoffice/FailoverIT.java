package com.example.boxoffice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs two copies of the executable jar. */
@Timeout(300)
class FailoverIT {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @TempDir
    Path directory;

    private final List<Copy> copies = new ArrayList<>();

    private record Copy(Process process, Path log) {
        List<Long> logged(String pattern) throws IOException {
            return Pattern.compile(pattern)
                    .matcher(Files.readString(log))
                    .results()
                    .map(match -> Long.parseLong(match.group(1)))
                    .toList();
        }

        List<Long> reportedTerms() throws IOException {
            return logged("Reported .* term (\\d+)\\R");
        }

        int awaitPort() throws IOException {
            String started = "Tomcat started on port (\\d+) ";
            await().atMost(PATIENCE)
                    .until(() -> !process.isAlive() || !logged(started).isEmpty());
            assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
            return Math.toIntExact(logged(started).get(0));
        }
    }

    private Copy start() throws IOException {
        Path log = directory.resolve(copies.size() + ".log");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Djava.io.tmpdir=" + directory,
                        "-jar",
                        System.getProperty("box-office.jar"),
                        "--server.port=0",
                        "--conclave.directory=" + directory.resolve("domain"),
                        "--box-office.report-every=20ms")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Copy copy = new Copy(process, log);
        copies.add(copy);
        return copy;
    }

    @AfterEach
    void killTheCopies() throws InterruptedException {
        for (Copy copy : copies) {
            copy.process().destroyForcibly().waitFor();
        }
    }

    @Test
    void twoCopiesShareTheLocksAndTheJobMovesWhenTheLeaderIsKilled() throws Exception {
        Copy first = start();
        Copy second = start();
        int[] ports = {first.awaitPort(), second.awaitPort()};
        await().atMost(PATIENCE)
                .until(() -> Customers.get(ports[0], "/actuator/conclave").contains("\"candidates\":2"));

        assertThat(Customers.rush(20, "/seats/7?guest=anyone", ports).stream().map(HttpResponse::statusCode))
                .containsOnly(200, 409)
                .containsOnlyOnce(200);
        Customers.assertReceiptsHaveNoGapOrRepeat(ports);

        await().atMost(PATIENCE)
                .until(() ->
                        first.reportedTerms().size() + second.reportedTerms().size() >= 10);
        Copy leader = first.reportedTerms().isEmpty() ? second : first;
        Copy follower = leader.equals(first) ? second : first;
        assertThat(follower.reportedTerms()).isEmpty();
        assertThat(Customers.get(follower.awaitPort(), "/actuator/health/conclave"))
                .contains("\"UP\"", "\"leading\":[]");

        leader.process().destroyForcibly().waitFor();
        await().atMost(PATIENCE).until(() -> !follower.reportedTerms().isEmpty());
        long newTerm = follower.reportedTerms().get(0);
        assertThat(newTerm).isGreaterThan(leader.reportedTerms().get(0));
        assertThat(directory.resolve("box-office/report")).hasContent("1 seats sold, as of term " + newTerm);
        assertThat(Customers.get(follower.awaitPort(), "/actuator/prometheus"))
                .contains("conclave_election_leading{domain=\"box-office\",election=\"default\"} 1.0");
    }
}
