package dev.conclave.zookeeper;

import static java.util.Objects.requireNonNull;

import dev.conclave.Conclave;
import dev.conclave.ConclaveEngine;
import dev.conclave.DomainStatus;
import dev.conclave.MemberSettings;
import dev.conclave.SynchronizerStatus;
import dev.conclave.zookeeper.connection.Address;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.engine.EnsembleMember;
import dev.conclave.zookeeper.status.StatusReader;
import org.apache.curator.framework.CuratorFramework;
import org.jspecify.annotations.Nullable;

/**
 * Coordinates members on any number of hosts through a ZooKeeper ensemble. Most applications only name its address:
 *
 * <pre>{@code
 * Conclave.builder("orders").engine("zookeeper://zk1:2181,zk2:2181,zk3:2181/conclave?session-timeout=10s").open();
 * }</pre>
 *
 * <p>For TLS, SASL or ACLs of your own, hand in a client:
 *
 * <pre>{@code
 * Conclave.builder("orders").engine(ZooKeeperEngine.using(curator, "zookeeper:/conclave")).open();
 * }</pre>
 */
public final class ZooKeeperEngine implements ConclaveEngine {
    private record HandedIn(CuratorFramework client, Address address) {}

    private final @Nullable HandedIn handedIn;

    /** Creates the engine that connects each member to the servers in its address. */
    public ZooKeeperEngine() {
        this(null);
    }

    private ZooKeeperEngine(@Nullable HandedIn handedIn) {
        this.handedIn = handedIn;
    }

    /** As {@link #using(CuratorFramework, String)}, with the domains under {@code /conclave}. */
    public static ZooKeeperEngine using(CuratorFramework client) {
        return using(client, Address.SCHEME);
    }

    /**
     * Returns an engine whose members share a client's session, credentials, namespace and ACL provider. The caller
     * starts the client before a member opens, and closes it after the last has closed. Opening takes about a third of
     * the session's time-out, which is how long it takes to learn that a session of unknown age is being renewed.
     *
     * @param address gives the path and {@code connect-timeout}, as in {@code zookeeper:/conclave}. Its servers,
     *     credentials and {@code session-timeout} are not used.
     * @throws IllegalArgumentException if the address is malformed
     */
    public static ZooKeeperEngine using(CuratorFramework client, String address) {
        return new ZooKeeperEngine(new HandedIn(requireNonNull(client, "client"), Address.parse(address.strip())));
    }

    @Override
    public String name() {
        return Address.SCHEME;
    }

    @Override
    public void checkAddress(String address) {
        Address.parse(address).requireServers();
    }

    @Override
    public Conclave open(MemberSettings settings) {
        return EnsembleMember.join(connect(settings), settings);
    }

    @Override
    public DomainStatus inspect(MemberSettings settings) {
        return StatusReader.inspect(connect(settings), StatusReader::status);
    }

    @Override
    public SynchronizerStatus inspectSynchronizers(MemberSettings settings) {
        return StatusReader.inspect(connect(settings), StatusReader::synchronizers);
    }

    private Client connect(MemberSettings settings) {
        return handedIn == null
                ? Client.start(Address.parse(settings.address()).requireServers(), settings.domain())
                : Client.borrow(handedIn.client(), handedIn.address(), settings.domain());
    }
}
