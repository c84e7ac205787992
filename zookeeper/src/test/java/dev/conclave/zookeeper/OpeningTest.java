package dev.conclave.zookeeper;

import static dev.conclave.testing.Sandbox.inThread;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.Hold;
import dev.conclave.testing.Task;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.ACLProvider;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.test.TestingServer;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.data.ACL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Addresses, servers that do not answer, credentials, and clients that the application hands in. */
class OpeningTest {
    private static final String SECRET = "hunter2";

    @RegisterExtension
    final ZooKeeperFixture domain = new ZooKeeperFixture();

    private Conclave.Builder as(String credentials) {
        return domain.builder()
                .engine("zookeeper://" + credentials + Servers.shared().getConnectString() + domain.path());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "zookeeper",
                "zookeeper://",
                "zookeeper:hunter2",
                "zookeeper://me:hunter2",
                "zookeeper://me:hunter2@",
                "zookeeper://hunter2@127.0.0.1",
                "zookeeper://me:hunter2%@127.0.0.1",
                "zookeeper://me:hunter2@127.0.0.1:0",
                "zookeeper://me:hunter2@127.0.0.1:70000",
                "zookeeper://127.0.0.1,,127.0.0.1",
                "zookeeper://127.0.0.1/a//hunter2",
                "zookeeper://127.0.0.1/zookeeper",
                "zookeeper://127.0.0.1?password=hunter2",
                "zookeeper://127.0.0.1?session-timeout=hunter2",
                "zookeeper://127.0.0.1?session-timeout=10",
                "zookeeper://127.0.0.1?session-timeout=1ms",
                "zookeeper://127.0.0.1?connect-timeout=1s&connect-timeout=2s"
            })
    void aMalformedAddressGetsAnExampleAndIsNotQuoted(String address) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Conclave.builder("d").engine(address))
                .withMessageContaining("zookeeper://zk1:2181")
                .satisfies(e -> assertThat(e).rootCause().hasMessageNotContaining(SECRET))
                .withMessageNotContaining(SECRET);
    }

    @Test
    void aServerThatDoesNotAnswerIsNamedWithinTheLimit() throws Exception {
        ServerSocket silent = domain.own(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        String server = "127.0.0.1:" + silent.getLocalPort();
        Conclave.Builder builder = domain.builder()
                .engine("zookeeper://me:" + SECRET + "@" + server + "/x?connect-timeout=300ms&session-timeout=1h");
        for (Runnable use : List.<Runnable>of(builder::open, builder::inspect)) {
            assertThatThrownBy(inThread(Executors.callable(use))::join)
                    .isInstanceOf(ConclaveException.class)
                    .hasMessageContainingAll("zookeeper://" + server + "/x", "300 ms")
                    .hasMessageNotContaining(SECRET);
        }
    }

    @Test
    void aClientWithoutTheCredentialsCannotTouchTheDomain() throws Exception {
        Conclave member = domain.own(as("me:" + SECRET + "/?@%25@").open());
        Hold hold = domain.own(member.lock("a").hold());
        assertThat(domain.own(as("me:" + SECRET + "%2F%3F%40%25@").open())
                        .lock("a")
                        .tryLock())
                .isFalse();

        for (Conclave.Builder stranger : List.of(as(""), as("me:" + SECRET + "x@"))) {
            for (Runnable use : List.<Runnable>of(stranger::open, stranger::inspect)) {
                assertThatThrownBy(use::run)
                        .isInstanceOf(ConclaveException.class)
                        .hasMessageContaining("denies access")
                        .hasMessageNotContaining(SECRET);
            }
        }
        requireOutOfReach(domain.path() + "/test");
        assertThat(hold.isValid()).isTrue();
        assertThat(member + " " + member.status() + hold + member.lock("a")).doesNotContain(SECRET);
    }

    private static void requireOutOfReach(String root) {
        CuratorFramework stranger = Servers.onlooker();
        for (String node : List.of(root, root + "/members", root + "/locks", root + "/locks/a", root + "/locks/a/0")) {
            for (Callable<?> use : List.<Callable<?>>of(
                    () -> stranger.getChildren().forPath(node),
                    () -> stranger.setData().forPath(node),
                    () -> stranger.create().forPath(node + "/x"))) {
                assertThatThrownBy(use::call).as(node).isInstanceOf(KeeperException.NoAuthException.class);
            }
        }
        assertThatThrownBy(() -> stranger.delete().forPath(root + "/locks/a/0"))
                .isInstanceOf(KeeperException.NoAuthException.class);
    }

    @Test
    void aHandedInClientLendsItsNamespaceAndAclsAndOutlivesItsMembers() throws Exception {
        CuratorFramework client = domain.own(Servers.client(
                Servers.shared().getConnectString(),
                builder -> builder.sessionTimeoutMs(4_000)
                        .namespace(domain.path().substring(1))
                        .authorization("digest", ("me:" + SECRET).getBytes(UTF_8))
                        .aclProvider(new ACLProvider() {
                            @Override
                            public List<ACL> getDefaultAcl() {
                                return ZooDefs.Ids.CREATOR_ALL_ACL;
                            }

                            @Override
                            public List<ACL> getAclForPath(String path) {
                                return getDefaultAcl();
                            }
                        })));
        ZooKeeperEngine engine = ZooKeeperEngine.using(client, "zookeeper:/apps");
        Task<Conclave> opening = inThread(() -> domain.open(builder -> builder.engine(engine)));
        Conclave first = domain.open(builder -> builder.engine(engine));
        Conclave second = opening.join();
        assertThat(ZooKeeperMember.of(first).orElseThrow().sessionTimeout()).hasSeconds(4);

        Hold hold = first.lock("a").hold();
        requireOutOfReach(domain.path() + "/apps/test");
        assertThat(second.lock("a").tryLock()).as("in one ZooKeeper session").isFalse();
        CompletableFuture<Hold> next = second.lock("a").holdAsync();
        first.close();
        hold.close();
        next.join().close();
        second.close();

        assertThat(Servers.tree(client, "/apps/test")).noneMatch(node -> node.matches("/apps/test/.*/.*"));
    }

    @Test
    void aClientThatIsNotStartedIsRefused() {
        CuratorFramework client =
                domain.own(CuratorFrameworkFactory.newClient(Servers.shared().getConnectString(), new RetryOneTime(0)));
        assertThatThrownBy(() -> domain.open(builder -> builder.engine(ZooKeeperEngine.using(client))))
                .hasMessageContaining("Hand in one that is started");
    }

    @Test
    void tokensGoOnRisingAfterAMoveFromTheHostEngineAndAfterTheEnsembleLosesItsData() throws Exception {
        long token = 0;
        for (boolean onHost : List.of(true, false, false)) {
            try (Conclave member = domain.open(builder -> onHost ? builder.engine("host") : builder);
                    Hold hold = member.lock("a").hold()) {
                assertThat(hold.fencingToken()).isGreaterThan(token);
                token = hold.fencingToken();
            }
        }
        TestingServer empty = domain.own(new TestingServer(Servers.spec(1, Servers.TICK_MILLIS), true));
        try (Conclave member = domain.open(builder -> builder.engine("zookeeper://" + empty.getConnectString()));
                Hold hold = member.lock("a").hold()) {
            assertThat(hold.fencingToken()).isGreaterThan(token);
        }
    }
}
