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

/** Runs the executable jar as a ZooKeeper server, and as two copies that meet only there. */
@Timeout(300)
class ClusterIT {
    private static final String LISTENING = "ZooKeeper listens on 127.0.0.1:(\\d+),";

    @TempDir
    Path directory;

    @Test
    void copiesWithSeparateDirectoriesSellEachSeatOnceAndOneReports() throws Exception {
        try (Copy zooKeeper = Copy.startZooKeeper(directory, "0");
                Copy first = Copy.startInCluster(directory, "first", zooKeeper.awaitLogged(LISTENING));
                Copy second = Copy.startInCluster(directory, "second", zooKeeper.awaitLogged(LISTENING))) {
            int[] ports = {first.awaitPort(), second.awaitPort()};
            await().atMost(PATIENCE)
                    .until(() -> Customers.get(ports[0], "/actuator/conclave").contains("\"candidates\":2"));

            for (int seat = 1; seat <= 10; seat++) {
                assertThat(Customers.rush(6, "/seats/" + seat + "?guest=anyone", ports).stream()
                                .map(HttpResponse::statusCode))
                        .containsOnly(200, 409)
                        .containsOnlyOnce(200);
            }
            Customers.assertReceiptsHaveNoGapOrRepeat(ports);

            await().atMost(PATIENCE).until(() -> (first.log() + second.log()).contains("Reported 10 seats"));
            Copy leader = first.logged(REPORTED_TERM).isEmpty() ? second : first;
            Copy follower = leader.equals(first) ? second : first;
            assertThat(follower.logged(REPORTED_TERM)).isEmpty();

            leader.process().destroy();

            assertThat(follower.awaitLogged(REPORTED_TERM)).isGreaterThan(leader.awaitLogged(REPORTED_TERM));
        }
    }

    @Test
    void theServerSaysWhyItCannotUseAPort() throws Exception {
        try (Copy zooKeeper = Copy.startZooKeeper(directory, "0");
                Copy taken = Copy.startZooKeeper(directory, Long.toString(zooKeeper.awaitLogged(LISTENING)));
                Copy invalid = Copy.startZooKeeper(directory, "65536")) {
            assertThat(taken.process().waitFor()).isOne();
            assertThat(taken.log()).contains("Cannot listen on 127.0.0.1:");
            assertThat(invalid.process().waitFor()).isEqualTo(2);
            assertThat(invalid.log()).contains("Usage");
        }
    }
}
