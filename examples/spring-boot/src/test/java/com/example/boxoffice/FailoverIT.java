package com.example.boxoffice;

import static com.example.boxoffice.Copy.PATIENCE;
import static com.example.boxoffice.Copy.REPORTED_TERM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs two copies of the executable jar. */
@Timeout(300)
class FailoverIT {
    @TempDir
    Path directory;

    @Test
    void twoCopiesShareTheLocksAndTheJobMovesWhenTheLeaderIsKilled() throws Exception {
        try (Copy first = Copy.start(directory);
                Copy second = Copy.start(directory)) {
            int[] ports = {first.awaitPort(), second.awaitPort()};
            await().atMost(PATIENCE)
                    .until(() -> Customers.get(ports[0], "/actuator/conclave").contains("\"candidates\":2"));

            assertThat(Customers.rush(20, "/seats/7?guest=anyone", ports).stream()
                            .map(HttpResponse::statusCode))
                    .containsOnly(200, 409)
                    .containsOnlyOnce(200);
            Customers.assertReceiptsHaveNoGapOrRepeat(ports);

            await().atMost(PATIENCE)
                    .until(() -> first.logged(REPORTED_TERM).size()
                                    + second.logged(REPORTED_TERM).size()
                            >= 10);
            Copy leader = first.logged(REPORTED_TERM).isEmpty() ? second : first;
            Copy follower = leader.equals(first) ? second : first;
            assertThat(follower.logged(REPORTED_TERM)).isEmpty();
            assertThat(Customers.get(follower.awaitPort(), "/actuator/health/conclave"))
                    .contains("\"UP\"");

            leader.process().destroyForcibly().waitFor();
            long newTerm = follower.awaitLogged(REPORTED_TERM);
            assertThat(newTerm).isGreaterThan(leader.logged(REPORTED_TERM).get(0));
            assertThat(directory.resolve("box-office/report")).hasContent("1 seats sold, as of term " + newTerm);
            assertThat(Customers.get(follower.awaitPort(), "/actuator/prometheus"))
                    .contains("conclave_election_leading{domain=\"box-office\",election=\"default\"} 1.0");
        }
    }
}
