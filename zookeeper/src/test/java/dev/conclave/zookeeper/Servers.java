package dev.conclave.zookeeper;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryNTimes;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.apache.zookeeper.KeeperException;

/** Settings for real ZooKeeper servers on loopback, and the one that tests share when they only need some server. */
public final class Servers {
    /** Short, so that sessions can be. A session's time-out is at least two ticks. */
    public static final int TICK_MILLIS = 100;

    static {
        // No test cuts the power, and the build machine's disk should not set the pace.
        System.setProperty("zookeeper.forceSync", "no");
        System.setProperty("zookeeper.preAllocSize", "1024");
        System.setProperty("zookeeper.admin.enableServer", "false");
        System.setProperty("zookeeper.4lw.commands.whitelist", "mntr,srvr,wchp");
    }

    private static TestingServer shared;
    private static CuratorFramework onlooker;

    private Servers() {}

    /**
     * Describes a server on free ports, whose data is deleted when it is closed. The shortest time-out is ZooKeeper's own
     * default, which Curator's test servers halve.
     */
    public static InstanceSpec spec(int id, int tickMillis) {
        Map<String, Object> settings = Map.of(
                "minSessionTimeout",
                Integer.toString(2 * tickMillis),
                "maxSessionTimeout",
                "60000",
                "clientPortAddress",
                "127.0.0.1");
        return new InstanceSpec(null, -1, -1, -1, true, id, tickMillis, 0, settings, "127.0.0.1");
    }

    /** It runs until the JVM ends. */
    static synchronized TestingServer shared() {
        if (shared == null) {
            try {
                shared = new TestingServer(spec(1, TICK_MILLIS), true);
            } catch (Exception e) {
                throw new AssertionError(e);
            }
            onlooker = client(shared.getConnectString(), builder -> builder);
            Runtime.getRuntime().addShutdownHook(new Thread(Servers::stop));
        }
        return shared;
    }

    private static void stop() {
        try {
            onlooker.close();
            shared.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A client of the shared server, without credentials. */
    static synchronized CuratorFramework onlooker() {
        shared();
        return onlooker;
    }

    public static CuratorFramework client(String servers, UnaryOperator<CuratorFrameworkFactory.Builder> settings) {
        CuratorFramework client = settings.apply(CuratorFrameworkFactory.builder()
                        .connectString(servers)
                        .ensembleTracker(false)
                        .retryPolicy(new RetryNTimes(100, 100)))
                .build();
        client.start();
        return client;
    }

    /** Lists the paths of all nodes below one, in order. */
    public static List<String> tree(CuratorFramework client, String root) {
        List<String> paths = new ArrayList<>();
        try {
            for (String child : client.getChildren().forPath(root)) {
                paths.add(root + "/" + child);
                paths.addAll(tree(client, root + "/" + child));
            }
        } catch (KeeperException.NoNodeException gone) {
            // It has no children.
        } catch (Exception e) {
            throw new AssertionError(e);
        }
        Collections.sort(paths);
        return paths;
    }
}
