package dev.conclave.benchmarks.peers;

import java.io.Closeable;
import java.io.File;
import java.util.Map;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;

/** One ZooKeeper node inside this JVM, on loopback, that never waits for a disk. */
final class ZooKeeperServer {
    /** Sessions expire on a tick, so a short one lets them expire on time. */
    private static final int TICK_MILLIS = 100;

    private static final int ANY_NUMBER_OF_CLIENTS = 0;

    private ZooKeeperServer() {}

    static Closeable start(Venue venue) throws Exception {
        System.setProperty("zookeeper.forceSync", "no");
        System.setProperty("zookeeper.admin.enableServer", "false");
        File data = venue.directory().toFile();
        Map<String, Object> settings = Map.of(
                "clientPortAddress",
                Venue.LOOPBACK,
                "maxSessionTimeout",
                Long.toString(venue.timeout().toMillis()));
        return new TestingServer(
                new InstanceSpec(
                        data,
                        venue.port(),
                        /* electionPort= */ Venue.freePort(),
                        /* quorumPort= */ Venue.freePort(),
                        /* deleteDataDirectoryOnClose= */ false,
                        /* serverId= */ 1,
                        TICK_MILLIS,
                        ANY_NUMBER_OF_CLIENTS,
                        settings,
                        Venue.LOOPBACK),
                /* start= */ true);
    }
}
