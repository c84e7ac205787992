package dev.conclave.zookeeper.faults;

import static dev.conclave.testing.Sandbox.eventually;

import dev.conclave.zookeeper.Servers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.QuorumConfigBuilder;
import org.apache.curator.test.TestingZooKeeperServer;
import org.apache.zookeeper.client.FourLetterWordMain;

/** Three real servers in this JVM. Each reaches each other's quorum port through a proxy of its own. */
final class Ensemble implements AutoCloseable {
    static final int SIZE = 3;

    /** How long a server goes on serving without a word from its leader. It is longer than the tests' sessions. */
    private static final int SYNC_LIMIT_MILLIS = 5_000;

    private final List<InstanceSpec> specs = new ArrayList<>();
    private final List<TestingZooKeeperServer> servers = new ArrayList<>();
    private final List<List<Proxy>> outgoing = new ArrayList<>();

    Ensemble(int tickMillis) throws Exception {
        for (int i = 0; i < SIZE; i++) {
            specs.add(Servers.spec(i + 1, tickMillis));
            outgoing.add(new ArrayList<>());
        }
        for (int i = 0; i < SIZE; i++) {
            List<InstanceSpec> view = new ArrayList<>();
            for (int other = 0; other < SIZE; other++) {
                int quorumPort = specs.get(other).getQuorumPort();
                if (other != i) {
                    Proxy link = Proxy.toQuorumPort(quorumPort);
                    outgoing.get(i).add(link);
                    quorumPort = link.port();
                }
                view.add(withQuorumPort(specs.get(other), quorumPort));
            }
            servers.add(new TestingZooKeeperServer(new QuorumConfigBuilder(view), i));
        }
        for (TestingZooKeeperServer server : servers) {
            server.start();
        }
        leader();
    }

    private static InstanceSpec withQuorumPort(InstanceSpec spec, int port) {
        Map<String, Object> settings = new HashMap<>(spec.getCustomProperties());
        settings.put("syncLimit", Integer.toString(SYNC_LIMIT_MILLIS / spec.getTickTime()));
        settings.put("initLimit", Integer.toString(SYNC_LIMIT_MILLIS / spec.getTickTime()));
        return new InstanceSpec(
                spec.getDataDirectory(),
                spec.getPort(),
                spec.getElectionPort(),
                port,
                true,
                spec.getServerId(),
                spec.getTickTime(),
                0,
                settings,
                spec.getHostname());
    }

    int port(int server) {
        return specs.get(server).getPort();
    }

    String address(int server) {
        return "127.0.0.1:" + port(server);
    }

    private String mode(int server) {
        try {
            Matcher mode = Pattern.compile("Mode: (\\w+)")
                    .matcher(FourLetterWordMain.send4LetterWord("127.0.0.1", port(server), "srvr"));
            return mode.find() ? mode.group(1) : "looking";
        } catch (Exception e) {
            return "down";
        }
    }

    /** Waits until one server leads and the other two follow. */
    int leader() {
        return eventually()
                .pollInterval(Duration.ofMillis(20))
                .until(
                        () -> IntStream.range(0, SIZE).mapToObj(this::mode).toList(),
                        modes -> modes.contains("leader") && Collections.frequency(modes, "follower") == SIZE - 1)
                .indexOf("leader");
    }

    /** Cuts a follower off from its leader, but not from its clients. */
    void isolate(int follower) {
        outgoing.get(follower).forEach(Proxy::cut);
    }

    void heal(int follower) {
        outgoing.get(follower).forEach(Proxy::heal);
    }

    void kill(int server) {
        servers.get(server).kill();
    }

    void restart(int server) throws Exception {
        servers.get(server).restart();
    }

    @Override
    public void close() throws IOException {
        for (List<Proxy> links : outgoing) {
            for (Proxy link : links) {
                link.close();
            }
        }
        for (TestingZooKeeperServer server : servers) {
            server.close();
        }
    }
}
