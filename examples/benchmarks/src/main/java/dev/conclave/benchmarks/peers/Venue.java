package dev.conclave.benchmarks.peers;

import dev.conclave.Backend;
import dev.conclave.Conclave;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Where the processes of one peer meet.
 *
 * @param port the server's port on loopback, if the peer has one
 * @param timeout how long the server keeps the lock of a silent client
 */
public record Venue(Peer peer, Path directory, int port, Duration timeout) {
    public static final String DOMAIN = "benchmark";

    public static final List<String> CHRONICLE_FLAGS = List.of(
            "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
            "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED");

    static final String LOOPBACK = "127.0.0.1";

    /** Reads the venue that {@link #jvmFlags} passed on. */
    public static Venue ofThisJvm() {
        return new Venue(
                Peer.valueOf(property("venue.peer")),
                Path.of(property("venue.directory")),
                Integer.parseInt(property("venue.port")),
                Duration.ofMillis(Long.parseLong(property("venue.timeout"))));
    }

    private static String property(String name) {
        return Objects.requireNonNull(System.getProperty(name), name);
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    public List<String> jvmFlags() {
        List<String> flags = new ArrayList<>(peer == Peer.CHRONICLE ? CHRONICLE_FLAGS : List.of());
        flags.add("-Dvenue.peer=" + peer);
        flags.add("-Dvenue.directory=" + directory);
        flags.add("-Dvenue.port=" + port);
        flags.add("-Dvenue.timeout=" + timeout.toMillis());
        return flags;
    }

    /** Starts the peer's server, if it has one, and returns what stops it. */
    public Closeable startServer() throws Exception {
        return switch (peer) {
            case REDIS -> RedisServer.start(this);
            case ZOOKEEPER, ZOOKEEPER_ENGINE -> ZooKeeperServer.start(this);
            default -> () -> {};
        };
    }

    public Client connect() throws Exception {
        return switch (peer) {
            case JDK, CHRONICLE, ZOOKEEPER_ENGINE ->
                new ConclaveClient(conclave().open());
            case REENTRANT_LOCK -> new LockClient(new ReentrantLock(), () -> {});
            case CAS -> new CasClient(new MappedWords(directory.resolve(Client.NAME)));
            case FILE_LOCK -> new FileLockClient(directory.resolve(Client.NAME));
            case REDIS -> RedisClient.connect(this);
            case ZOOKEEPER -> new ZooKeeperClient(this);
        };
    }

    /** Connects for several threads that share the client. */
    public Client connectForThreads() throws Exception {
        return peer == Peer.FILE_LOCK ? new GatedClient(connect()) : connect();
    }

    /** Describes a member with default settings. Naming the back end keeps one from standing in for the other. */
    public Conclave.Builder conclave() {
        Conclave.Builder builder = Conclave.builder(DOMAIN).directory(directory);
        return peer == Peer.ZOOKEEPER_ENGINE
                ? builder.engine("zookeeper://" + address() + "?session-timeout=" + timeout.toMillis() + "ms")
                : builder.backend(peer == Peer.CHRONICLE ? Backend.CHRONICLE : Backend.JDK);
    }

    String address() {
        return LOOPBACK + ":" + port;
    }
}
