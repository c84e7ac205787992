package com.example.boxoffice;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the executable jar, which has a Conclave, a Chronicle and an SLF4J of its own, under the agent. */
class AgentIT {
    private static final Path AGENT = Path.of("../../offheap/target/conclave.jar");
    private static final String ELECTED_TERM = "conclave: Elected .* term (\\d+)\\R";

    @TempDir
    Path directory;

    /** The agent joins the application's own domain, which makes two members in one JVM. */
    private Copy start(String backend) throws IOException {
        return Copy.start(
                directory,
                "-javaagent:%s=domain=box-office,election=process,directory=%s,backend=%s"
                        .formatted(AGENT, Copy.domainIn(directory), backend));
    }

    @Test
    void theStandbyBootsOnlyAfterTheLeaderHasShutDown() throws Exception {
        try (Copy leader = start("chronicle")) {
            long term = leader.awaitLogged(ELECTED_TERM);
            try (Copy standby = start("jdk")) {
                assertThat(standby.awaitLogged("Standing by .* process (\\d+) on"))
                        .isEqualTo(leader.process().pid());
                leader.awaitLogged(Copy.REPORTED_TERM);
                assertThat(Customers.get(leader.awaitPort(), "/actuator/conclave"))
                        .contains("\"process\"", Long.toString(term));
                assertThat(standby.log()).hasLineCount(1);

                leader.process().destroy();

                assertThat(standby.awaitLogged(ELECTED_TERM)).isGreaterThan(term);
                assertThat(leader.log()).contains("Graceful shutdown complete").doesNotContain("SLF4J", "Exception");
                assertThat(Customers.get(standby.awaitPort(), "/actuator/health/conclave"))
                        .contains("\"UP\"");
            }
        }
    }
}
