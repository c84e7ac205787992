package dev.conclave.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.FencedSemaphore;
import dev.conclave.Permit;
import dev.conclave.zookeeper.connection.Address;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.layout.Ticket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.zookeeper.CreateMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Nodes as other members would leave them, in states that are too brief or too large to bring about with members. */
class CrowdedNamesTest {
    @RegisterExtension
    final ZooKeeperFixture domain = new ZooKeeperFixture();

    @Test
    void aWaiterThatIsAboutToBeRefusedGetsNobodyElseRefused() throws Exception {
        Conclave member = domain.open();
        FencedSemaphore semaphore = member.semaphore("s", 3);
        domain.own(semaphore.hold());
        Servers.onlooker()
                .create()
                .withMode(CreateMode.EPHEMERAL_SEQUENTIAL)
                .forPath(domain.path() + "/test/semaphores/s/" + Ticket.stem("5", 0, "other.1"));

        try (Permit permit = semaphore.tryHold(Duration.ZERO).orElseThrow()) {
            assertThat(permit.index()).isEqualTo(1);
        }
    }

    @Test
    void nodesAreReadAlthoughTheyDoNotFitInOneReply() throws Exception {
        List<String> paths = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            paths.add(Servers.onlooker()
                    .create()
                    .creatingParentsIfNeeded()
                    .forPath(domain.path() + "/large-" + i, new byte[400_000]));
        }
        Address address = Address.parse("zookeeper://" + Servers.shared().getConnectString() + "?session-timeout=60s");
        Client client = domain.own(Client.start(address, "test"));

        var read = client.link().read(paths);

        assertThat(Futures.await(read, Duration.ofSeconds(30).toNanos())).isTrue();
        assertThat(read.join()).containsOnlyKeys(paths);
    }
}
