package com.example.boxoffice;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Map;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

@Timeout(300)
class ClusterTest {
    private static final String LOOPBACK = "127.0.0.1";

    @TempDir
    Path directory;

    @Test
    void copiesThatShareNoDomainNumberReceiptsThroughZooKeeper() throws Exception {
        try (TestingServer zooKeeper = startZooKeeper();
                ConfigurableApplicationContext first = startOn("first-host", zooKeeper);
                ConfigurableApplicationContext second = startOn("second-host", zooKeeper)) {
            Customers.assertReceiptsHaveNoGapOrRepeat(portOf(first), portOf(second));
            assertThat(first.getBean(CuratorFramework.class).getChildren().forPath("/"))
                    .contains("box-office");
        }
    }

    private TestingServer startZooKeeper() throws Exception {
        int port = freePort();
        // A lone server opens neither an election port nor a quorum port.
        InstanceSpec spec = new InstanceSpec(
                directory.resolve("zookeeper").toFile(),
                port,
                port,
                port,
                true,
                -1,
                -1,
                -1,
                Map.of("clientPortAddress", LOOPBACK, "admin.enableServer", "false"),
                LOOPBACK);
        return new TestingServer(spec, true);
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** A Conclave directory of its own stands for a host of its own. */
    private ConfigurableApplicationContext startOn(String host, TestingServer zooKeeper) {
        return new SpringApplicationBuilder(BoxOffice.class)
                .profiles("cluster")
                .run(
                        "--server.port=0",
                        "--server.tomcat.basedir=" + directory.resolve(host + "-tomcat"),
                        "--spring.main.banner-mode=off",
                        "--conclave.directory=" + directory.resolve(host),
                        "--box-office.data=" + directory.resolve("shared"),
                        "--box-office.zookeeper=" + zooKeeper.getConnectString());
    }

    private static int portOf(ApplicationContext context) {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }
}
