package com.example.boxoffice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the executable jar, which has a Conclave, a Chronicle and an SLF4J of its own, under the agent. */
class AgentIT {
    private static final Path AGENT = Path.of("../../offheap/target/conclave.jar");
    private static final String STARTED = "Tomcat started on port (\\d+) ";

    @TempDir
    Path directory;

    private final Map<Process, Path> logs = new LinkedHashMap<>();

    /** The agent joins the application's own domain, which makes two members in one JVM. */
    private Process start(String backend) throws IOException {
        Path domain = directory.resolve("domain");
        Path log = directory.resolve(backend + ".log");
        Process process = new ProcessBuilder(
                        ProcessHandle.current().info().command().orElseThrow(),
                        "-XX:TieredStopAtLevel=1",
                        "-javaagent:%s=domain=box-office,election=process,directory=%s,backend=%s"
                                .formatted(AGENT, domain, backend),
                        "-Djava.io.tmpdir=" + directory,
                        "-jar",
                        System.getProperty("box-office.jar"),
                        "--server.port=0",
                        "--conclave.directory=" + domain,
                        "--box-office.report-every=20ms")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        logs.put(process, log);
        return process;
    }

    private String log(Process process) throws IOException {
        return Files.readString(logs.get(process));
    }

    private long awaitNumber(Process process, String regex) throws IOException {
        Pattern pattern = Pattern.compile(regex);
        await().atMost(Duration.ofMinutes(3))
                .until(() -> pattern.matcher(log(process)).find() || !process.isAlive());
        Matcher match = pattern.matcher(log(process));
        assertThat(match.find()).as(log(process)).isTrue();
        return Long.parseLong(match.group(1));
    }

    @AfterEach
    void killTheCopies() throws InterruptedException {
        for (Process process : logs.keySet()) {
            process.destroyForcibly().waitFor();
        }
    }

    @Test
    void theStandbyBootsOnlyAfterTheLeaderHasShutDown() throws Exception {
        Process leader = start("chronicle");
        long term = awaitNumber(leader, "conclave: Elected .* term (\\d+)\\R");
        Process standby = start("jdk");
        assertThat(awaitNumber(standby, "Standing by .* process (\\d+) on")).isEqualTo(leader.pid());
        int port = (int) awaitNumber(leader, STARTED);
        awaitNumber(leader, "Reported .* term (\\d+)\\R");
        assertThat(Customers.get(port, "/actuator/conclave")).contains("\"process\"", Long.toString(term));
        assertThat(log(standby)).hasLineCount(1);

        leader.destroy();

        assertThat(awaitNumber(standby, "conclave: Elected .* term (\\d+)\\R")).isGreaterThan(term);
        assertThat(log(leader)).contains("Graceful shutdown complete").doesNotContain("SLF4J", "Exception");
        assertThat(Customers.get((int) awaitNumber(standby, STARTED), "/actuator/health/conclave"))
                .contains("\"UP\"");
    }
}
