package dev.conclave.zookeeper.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.conclave.ConclaveException;
import dev.conclave.core.argument.Quoting;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.ACLProvider;
import org.apache.curator.framework.api.CuratorEvent;
import org.apache.curator.framework.api.CuratorEventType;
import org.apache.curator.framework.api.CuratorListener;
import org.apache.curator.framework.imps.CuratorFrameworkState;
import org.apache.curator.framework.listen.Listenable;
import org.apache.curator.retry.RetryOneTime;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.data.ACL;
import org.apache.zookeeper.proto.CreateRequest;
import org.jspecify.annotations.Nullable;

/**
 * One domain's use of a Curator client. Curator connects, authenticates and replaces expired sessions. Requests bypass
 * it, because it would retry them on a new session, and each of ours means something in one session only.
 */
public final class Client implements AutoCloseable {
    /** A ZooKeeper handle, and a moment before it asked for its session. */
    private record Birth(ZooKeeper handle, Moment moment) {}

    private final CuratorFramework curator;
    private final boolean owned;
    private final AtomicReference<@Nullable Birth> latest;
    private final String domain;
    private final String root;
    private final String location;
    private final String label;
    private final Duration patience;
    private final CuratorListener closingListener = (client, event) -> endLinkIfClosing(event);

    private volatile @Nullable Link newest;

    private Client(
            CuratorFramework curator,
            boolean owned,
            AtomicReference<@Nullable Birth> latest,
            Address address,
            String domain) {
        String namespace = curator.getNamespace();
        this.curator = curator;
        this.owned = owned;
        this.latest = latest;
        this.domain = domain;
        this.root = (namespace.isEmpty() ? "" : "/" + namespace) + address.path() + "/" + domain;
        this.location = "zookeeper://" + curator.getZookeeperClient().getCurrentConnectionString()
                + root.substring(0, root.lastIndexOf('/'));
        this.label = "domain \"" + domain + "\" at " + Quoting.escape(location);
        this.patience = address.connectTimeout();
    }

    /** Starts a client of its own, without waiting for a connection. */
    public static Client start(Address address, String domain) {
        AtomicReference<@Nullable Birth> latest = new AtomicReference<>();
        int timeout = (int) address.sessionTimeout().toMillis();
        CuratorFrameworkFactory.Builder builder = CuratorFrameworkFactory.builder()
                .connectString(address.servers())
                // Otherwise Curator swaps the user's servers for the names by which those know each other.
                .ensembleTracker(false)
                .sessionTimeoutMs(timeout)
                .connectionTimeoutMs(timeout)
                .retryPolicy(new RetryOneTime(0))
                .defaultData(new byte[0])
                .zookeeperFactory((servers, sessionTimeout, watcher, readOnly) -> {
                    Moment before = Moment.now();
                    ZooKeeper handle = new ZooKeeper(servers, sessionTimeout, watcher, readOnly);
                    latest.set(new Birth(handle, before));
                    return handle;
                });
        String credentials = address.credentials();
        if (credentials != null) {
            builder.authorization("digest", credentials.getBytes(UTF_8))
                    .aclProvider(new CreatorOnly(address.path() + "/" + domain));
        }
        CuratorFramework curator = builder.build();
        curator.start();
        return new Client(curator, true, latest, address, domain);
    }

    /** Uses the application's client, and never closes it. */
    public static Client borrow(CuratorFramework curator, Address address, String domain) {
        if (curator.getState() != CuratorFrameworkState.STARTED) {
            throw new ConclaveException("Cannot open domain \"" + domain + "\": its CuratorFramework is "
                    + curator.getState() + ". Hand in one that is started.");
        }
        Client client = new Client(curator, false, new AtomicReference<>(), address, domain);
        listenersOf(curator).ifPresent(listeners -> listeners.addListener(client.closingListener));
        return client;
    }

    /** What {@code usingNamespace} returns has none. Its closing is noticed at the next heartbeat. */
    private static Optional<Listenable<CuratorListener>> listenersOf(CuratorFramework curator) {
        try {
            return Optional.of(curator.getCuratorListenable());
        } catch (UnsupportedOperationException facade) {
            return Optional.empty();
        }
    }

    /** The session is about to end, so those who hold something in it must hear now. */
    private void endLinkIfClosing(CuratorEvent event) {
        Link link = newest;
        if (link != null && event.getType() == CuratorEventType.CLOSING) {
            link.end();
        }
    }

    /** Leaves the nodes above the domain open, since other users' domains go there too. */
    private record CreatorOnly(String root) implements ACLProvider {
        @Override
        public List<ACL> getDefaultAcl() {
            return ZooDefs.Ids.CREATOR_ALL_ACL;
        }

        @Override
        public List<ACL> getAclForPath(String path) {
            return path.startsWith(root) ? getDefaultAcl() : ZooDefs.Ids.OPEN_ACL_UNSAFE;
        }
    }

    /** Returns a new link through the client's present session, which need not be connected yet. */
    public Link link() {
        try {
            ZooKeeper handle = curator.getZookeeperClient().getZooKeeper();
            Birth birth = latest.get();
            Link link = new Link(
                    handle,
                    birth != null && birth.handle().equals(handle) ? birth.moment() : null,
                    label,
                    () -> curator.getState() == CuratorFrameworkState.STARTED);
            newest = link;
            return link;
        } catch (Exception e) {
            throw new ConclaveException("Cannot connect to " + label + ": " + e, e);
        }
    }

    /** Returns the ACL for a node at this full path. Curator reveals its provider's answer only in an operation. */
    public List<ACL> aclFor(String path) {
        try {
            Op create = curator.usingNamespace(null)
                    .transactionOp()
                    .create()
                    .forPath(path)
                    .get();
            return ((CreateRequest) create.toRequestRecord()).getAcl();
        } catch (Exception e) {
            throw new ConclaveException("Cannot choose the ACL of " + label + ": " + e, e);
        }
    }

    public String domain() {
        return domain;
    }

    /** The servers and the path above the domain. It holds no secret. */
    public String location() {
        return location;
    }

    /** The full path of the domain's node. */
    public String root() {
        return root;
    }

    /** How long a call with no time limit of its own waits for the ensemble. */
    public Duration patience() {
        return patience;
    }

    /** Explains that the ensemble did not answer within {@link #patience}. */
    public ConclaveException unreachable(String consequence) {
        return new ConclaveException("Cannot reach " + label + " within " + patience.toMillis() + " ms. " + consequence
                + " Check the address, and that a majority of the servers run.");
    }

    /** Returns at once. Closing a handle takes a tenth of a second, or its whole time-out if no server answers. */
    @Override
    public void close() {
        if (owned) {
            Background.start("conclave-disconnect-" + domain, curator::close);
        } else {
            listenersOf(curator).ifPresent(listeners -> listeners.removeListener(closingListener));
        }
    }

    /** Names the domain in a message. It holds no secret. */
    @Override
    public String toString() {
        return label;
    }
}
