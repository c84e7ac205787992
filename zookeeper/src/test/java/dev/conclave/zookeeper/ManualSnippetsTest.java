package dev.conclave.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.testing.Sandbox;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.curator.framework.CuratorFramework;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the snippets of docs/zookeeper.md. They name no directory, so their neighbours' files are in the default one. */
class ManualSnippetsTest {
    private static final class Store {
        final Map<String, Long> tokens = new HashMap<>();

        void write(String invoice, long token) {
            tokens.put(invoice, token);
        }
    }

    @RegisterExtension
    final ZooKeeperFixture domain = new ZooKeeperFixture();

    private Conclave opened;

    @AfterEach
    void closeAndDeleteTheNeighboursFiles() throws Exception {
        Path directory = ZooKeeperMember.of(opened)
                .orElseThrow()
                .hostMember()
                .orElseThrow()
                .status()
                .directory();
        opened.close();
        Sandbox.delete(directory);
    }

    @Test
    void anAddressChoosesTheEngine() {
        String address = "zookeeper://" + Servers.shared().getConnectString() + domain.path();
        Store store = new Store();
        String invoice = "42";

        // For example zookeeper://zk1:2181,zk2:2181,zk3:2181/conclave
        Conclave conclave = Conclave.builder("orders").engine(address).open();

        // The store rejects a token below the highest that it has seen. Closing throws if the lock was lost.
        try (Hold hold = conclave.lock("invoice-42").hold()) {
            store.write(invoice, hold.fencingToken());
        }

        opened = conclave;
        assertThat(store.tokens.get(invoice)).isPositive();
        assertThat(domain.traces()).contains(domain.path() + "/orders/members");
    }

    @Test
    void aClientIsHandedIn() {
        CuratorFramework curator = domain.own(Servers.client(
                Servers.shared().getConnectString(),
                builder ->
                        builder.sessionTimeoutMs(4_000).namespace(domain.path().substring(1))));

        ZooKeeperEngine engine = ZooKeeperEngine.using(curator, "zookeeper:/conclave");
        Conclave conclave = Conclave.builder("orders").engine(engine).open();

        opened = conclave;
        assertThat(domain.traces()).contains(domain.path() + "/conclave/orders/members");
    }
}
