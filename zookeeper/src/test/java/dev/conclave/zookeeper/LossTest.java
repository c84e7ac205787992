package dev.conclave.zookeeper;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.FailureListener;
import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.LeadershipListener;
import dev.conclave.LockLostException;
import dev.conclave.Once;
import dev.conclave.Permit;
import dev.conclave.testing.Task;
import dev.conclave.zookeeper.connection.Address;
import dev.conclave.zookeeper.connection.Client;
import dev.conclave.zookeeper.faults.Proxy;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.state.ConnectionState;
import org.apache.zookeeper.CreateMode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A member behind a proxy, and a rival on the same host that is not. */
@SuppressWarnings("LockNotBeforeTry")
class LossTest {
    @RegisterExtension
    final ZooKeeperFixture domain = new ZooKeeperFixture();

    private Proxy proxy;
    private Conclave rival;

    @BeforeEach
    void open() throws IOException {
        rival = domain.open();
        proxy = domain.own(Proxy.toClientPort(Servers.shared().getPort()));
    }

    private Conclave behindProxy(String timeout) {
        return domain.open(builder ->
                builder.engine("zookeeper://" + proxy.address() + domain.path() + "?session-timeout=" + timeout));
    }

    private Conclave over(CuratorFramework client) {
        return domain.open(builder -> builder.engine(ZooKeeperEngine.using(client, "zookeeper:" + domain.path())));
    }

    private static <T> T await(Future<T> future) throws Exception {
        return future.get(PATIENCE.toSeconds(), SECONDS);
    }

    @Test
    void aShortDisconnectionLosesNothingAndTimedCallsKeepTheirLimits() throws Exception {
        Conclave member = behindProxy("60s");
        Hold hold = member.lock("held").hold();
        Candidacy me = member.election("e").join();
        Hold obstacle = rival.lock("awaited").hold();
        Permit permit = rival.semaphore("s", 1).hold();
        CompletableFuture<Hold> awaited = member.lock("awaited").holdAsync();
        CompletableFuture<Permit> awaitedPermit = member.semaphore("s", 1).holdAsync();
        eventually()
                .until(() -> domain.traces().stream()
                                .filter(node -> node.contains("/q_"))
                                .count()
                        == 2);

        proxy.cut();
        proxy.reset();
        obstacle.close();
        permit.close();
        // They return while nothing gets through, and long before the session could end.
        assertThat(member.lock("free").tryLock(10, MILLISECONDS)).isFalse();
        assertThat(member.once("o").tryRun(Duration.ofMillis(10), () -> {})).isEqualTo(Once.Outcome.TIMED_OUT);
        assertThat(rival.lock("held").tryLock()).isFalse();
        proxy.heal();

        await(awaited).close();
        await(awaitedPermit).close();
        assertThat(hold.isValid() && me.isLeader()).isTrue();
        hold.close();
        try (Hold free = rival.lock("free").hold()) {
            assertThat(free.previousHolderDied()).isFalse();
        }
    }

    @Test
    void aMemberThatIsCutOffKnowsFirstSaysSoAndCarriesOnLater() throws Exception {
        Conclave member = behindProxy("3s");
        List<String> heard = new CopyOnWriteArrayList<>();
        member.addFailureListener(new FailureListener() {
            @Override
            public void failed(String reason) {
                heard.add("failed");
            }

            @Override
            public void rejoined() {
                heard.add("rejoined");
            }
        });
        Candidacy me = member.election("e").join(new LeadershipListener() {
            @Override
            public void elected(long term) {}

            @Override
            public void revoked(long term) {
                heard.add("revoked " + term);
            }
        });
        assertThat(me.awaitLeadership(PATIENCE)).isTrue();
        long term = me.term();
        FencedLock lock = member.lock("thread");
        lock.lock();
        lock.lock();
        Hold hold = member.lock("hold").hold();
        long token = hold.fencingToken();
        hold.onLoss(() -> heard.add("lost"));
        CompletableFuture<Hold> next = rival.lock("hold").holdAsync();
        CompletableFuture<Boolean> overlap = next.thenApply(granted -> hold.isValid() || me.isLeader());
        CompletableFuture<Hold> stillWanted = member.lock("hold").holdAsync();

        assertThatThrownBy(() -> member.once("o").run(() -> {
                    proxy.cut();
                    overlap.join();
                }))
                .isInstanceOf(LockLostException.class);

        assertThat(await(overlap)).isFalse();
        assertThat(await(next).previousHolderDied()).isTrue();
        assertThat(await(next).fencingToken()).isGreaterThan(token);
        eventually().until(() -> heard.containsAll(List.of("failed", "lost", "revoked " + term)));
        assertThat(ZooKeeperMember.of(member).orElseThrow().validFor()).isZero();
        assertThatThrownBy(member::member).isInstanceOf(ConclaveException.class).hasMessageContaining(proxy.address());
        assertThat(member.lock("free").tryLock()).isFalse();
        for (Runnable use : List.<Runnable>of(
                lock::fencingToken, lock::lock, lock::unlock, lock::unlock, hold::fencingToken, hold::close)) {
            assertThatThrownBy(use::run).isInstanceOf(LockLostException.class).hasMessageContaining("was lost");
        }
        assertThat(lock.isHeldByCurrentThread()).isFalse();
        hold.close();

        proxy.heal();

        assertThat(me.awaitLeadership(PATIENCE)).isTrue();
        assertThat(me.term()).isGreaterThan(term);
        assertThat(hold.isValid()).isFalse();
        await(next).close();
        await(stillWanted).close();
        assertThat(member.once("o")
                        .run(attempt -> assertThat(attempt.previousRunnerDied()).isTrue()))
                .isTrue();
        eventually().until(() -> heard.contains("rejoined"));
    }

    @Test
    void aLostHoldStaysLostAndIsRemovedAlthoughZooKeepersSessionSurvives() throws Exception {
        CuratorFramework client =
                domain.own(Servers.client(proxy.address(), builder -> builder.sessionTimeoutMs(4_000)));
        Conclave member = over(client);
        String ownNode = client.create().withMode(CreateMode.EPHEMERAL).forPath(domain.path() + "/own");
        Hold hold = member.lock("a").hold();
        hold.onLoss(proxy::heal);

        proxy.cut();

        try (Hold next = rival.lock("a").tryHold(PATIENCE).orElseThrow()) {
            assertThat(hold.isValid()).isFalse();
            assertThat(next.previousHolderDied()).isTrue();
        }
        assertThat(client.checkExists().forPath(ownNode))
                .as("the application's own ephemeral node")
                .isNotNull();
    }

    @Test
    void closingAHandedInClientEndsItsHoldsBeforeARivalWins() throws Exception {
        CuratorFramework client =
                domain.own(Servers.client(proxy.address(), builder -> builder.sessionTimeoutMs(4_000)));
        Conclave member = over(client);
        Hold hold = member.lock("a").hold();
        CompletableFuture<Boolean> overlap = rival.lock("a").holdAsync().thenApply(next -> hold.isValid());
        CompletableFuture<Boolean> lost = new CompletableFuture<>();
        hold.onLoss(() -> lost.complete(true));

        client.close();

        assertThat(hold.isValid()).isFalse();
        assertThat(await(overlap)).isFalse();
        assertThat(await(lost)).isTrue();
    }

    @Test
    void closingAHandedInClientWakesWhoeverWaitsOnItsLink() {
        CuratorFramework curator = domain.own(Servers.client(proxy.address(), builder -> builder.namespace("apps")));
        CompletableFuture<Boolean> waiting = Client.borrow(curator, Address.parse("zookeeper"), "test")
                .link()
                .promise();

        curator.close();

        assertThat(waiting).isCompletedExceptionally();
    }

    @Test
    void aHandedInClientHearsThatItIsCutOffAndItsMemberOutlivesItsSession() throws Exception {
        CuratorFramework client =
                domain.own(Servers.client(proxy.address(), builder -> builder.sessionTimeoutMs(4_000)));
        Conclave member = over(client);
        Hold hold = member.lock("a").hold();
        long session = client.getZookeeperClient().getZooKeeper().getSessionId();
        List<ConnectionState> heard = new CopyOnWriteArrayList<>();
        client.getConnectionStateListenable().addListener((same, state) -> heard.add(state));

        proxy.cut();

        rival.lock("a").hold().close();
        eventually().until(() -> !heard.isEmpty());
        assertThat(heard).startsWith(ConnectionState.SUSPENDED);
        proxy.heal();
        assertThatThrownBy(hold::close).isInstanceOf(LockLostException.class);
        member.lock("a").tryHold(PATIENCE).orElseThrow().close();
        assertThat(client.getZookeeperClient().getZooKeeper().getSessionId()).isNotEqualTo(session);
    }

    @Test
    void aUserWhoLocksItsHoldOrCandidacyHoldsNothingUp() throws Exception {
        Conclave member = behindProxy("2s");
        Candidacy leader = rival.election("e").join();
        assertThat(leader.awaitLeadership(PATIENCE)).isTrue();
        Candidacy me = member.election("e").join();
        Hold hold = member.lock("a").hold();
        CompletableFuture<Boolean> lost = new CompletableFuture<>();
        hold.onLoss(() -> lost.complete(true));

        synchronized (me) {
            synchronized (hold) {
                leader.close();
                eventually().until(me::isLeader);
                proxy.cut();
                assertThat(await(lost)).isTrue();
            }
        }
        proxy.heal();
    }

    @Test
    void aClosedMemberDoesNotJoinAgainForAHoldThatIsLost() {
        Conclave member = behindProxy("2s");
        Hold hold = member.lock("a").hold();
        member.close();
        proxy.cut();
        eventually().until(() -> !hold.isValid());
        proxy.heal();

        eventually()
                .until(() ->
                        ZooKeeperMember.of(member).orElseThrow().hostMember().isEmpty());
        eventually().until(() -> rival.status().members().equals(List.of(rival.member())));
    }

    /** Each case costs a reconnection of a second or more, so they run side by side. */
    @Test
    void aLostReplyChangesNoResult() throws Exception {
        Hold obstacle = rival.lock("busy").hold();
        List<Task<Object>> cases = List.of(
                losing(write -> write.createsIn("locks"), member -> {
                    try (Hold hold = member.lock("created").hold()) {
                        assertThat(hold.previousHolderDied()).isFalse();
                        assertThat(rival.status().locks()).anyMatch(held -> held.token() == hold.fencingToken());
                    }
                }),
                losing(write -> write.bytes().contains("/busy/q_"), member -> {
                    CompletableFuture<Hold> later = member.lock("busy").holdAsync();
                    eventually().until(() -> rival.longestWaiters().containsKey("busy"));
                    obstacle.close();
                    later.join().close();
                }),
                losing(write -> write.deletesIn("locks"), member -> {
                    Hold hold = member.lock("deleted").hold();
                    CompletableFuture<Hold> next = rival.lock("deleted").holdAsync();
                    hold.close();
                    try (Hold successor = next.join()) {
                        member.status();
                        assertThat(successor.previousHolderDied()).isFalse();
                        assertThat(member.lock("deleted").tryLock())
                                .as("after the repeated delete")
                                .isFalse();
                    }
                }),
                losing(
                        write -> write.deletesIn("onces"),
                        member -> assertThat(member.once("o").run(() -> {})).isTrue()),
                losing(
                        write -> write.createsIn("flags"),
                        member ->
                                assertThat(member.testAndSet("f").testAndSet()).isFalse()),
                losing(write -> write.createsIn("leases"), member -> {
                    long token = member.lease("l").tryAcquire(PATIENCE).orElseThrow();
                    assertThat(rival.lease("l").release(token)).isTrue();
                }),
                losing(write -> write.createsIn("decisions"), member -> {
                    assertThat(member.consensus("c").propose(1)).isEqualTo(1);
                    assertThat(rival.consensus("c").propose(2)).isEqualTo(1);
                }),
                losing(write -> write.createsIn("members"), member -> {}));
        for (Task<Object> each : cases) {
            each.join();
        }
        assertThat(rival.status().members())
                .as("the rival, and each case's once")
                .hasSize(1 + cases.size());
        eventually().untilAsserted(() -> assertThat(domain.traces()).noneMatch(node -> node.contains("/locks/")));
    }

    private Task<Object> losing(Predicate<Proxy.Write> match, Consumer<Conclave> use) throws IOException {
        Proxy own = domain.own(Proxy.toClientPort(Servers.shared().getPort()));
        CompletableFuture<Proxy.Write> lost = own.loseReplyTo(match);
        return inThread(() -> {
            use.accept(domain.open(builder ->
                    builder.engine("zookeeper://" + own.address() + domain.path() + "?session-timeout=60s")));
            return await(lost);
        });
    }
}
