package dev.conclave.zookeeper;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.testing.Sandbox;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.test.TestingServer;
import org.apache.zookeeper.client.FourLetterWordMain;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What stays on the server. It has one of its own, so that every watch there is this test's. */
class LeftoversTest {
    private static final int NAMES = Boolean.getBoolean("conclave.long") ? 1_000_000 : 2_000;
    private static final int BATCH = 500;

    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private TestingServer server;
    private CuratorFramework onlooker;
    private Conclave member;
    private Conclave other;

    @BeforeEach
    void open() throws Exception {
        server = sandbox.own(new TestingServer(Servers.spec(1, Servers.TICK_MILLIS), true));
        onlooker = sandbox.own(Servers.client(server.getConnectString(), builder -> builder));
        member = join();
        other = join();
    }

    private Conclave join() {
        return sandbox.open(
                builder -> builder.engine("zookeeper://" + server.getConnectString() + "?session-timeout=60s"));
    }

    private int watches() throws Exception {
        Matcher count = Pattern.compile("zk_watch_count\\s+(\\d+)")
                .matcher(FourLetterWordMain.send4LetterWord("127.0.0.1", server.getPort(), "mntr"));
        assertThat(count.find()).isTrue();
        return Integer.parseInt(count.group(1));
    }

    /** Each member keeps one node, and one watch on the list of members. */
    private void requireNothingLeft() {
        eventually().untilAsserted(() -> {
            assertThat(Servers.tree(onlooker, "/conclave/test"))
                    .noneMatch(node -> node.matches("/conclave/test/(?!members).*/.*"));
            assertThat(watches()).isEqualTo(2);
        });
    }

    @Test
    void namesThatWereLockedAndUnlockedLeaveNothing() {
        for (int first = 0; first < NAMES; first += BATCH) {
            List<CompletableFuture<?>> batch = new ArrayList<>();
            for (int i = first; i < first + BATCH; i++) {
                for (Conclave user : i % 10 == 0 ? List.of(member, other) : List.of(member)) {
                    batch.add(user.lock("../n/" + i).holdAsync().thenAccept(Hold::close));
                }
            }
            batch.forEach(CompletableFuture::join);
        }
        requireNothingLeft();
    }

    @Test
    void waitsThatAreGivenUpLeaveNothing() throws Exception {
        Duration moment = Duration.ofMillis(30);
        List<AutoCloseable> held = List.of(
                member.lock("a").hold(),
                member.semaphore("a", 1).hold(),
                member.readWriteLock("a").writeLock().hold(),
                member.election("a").join());
        assertThat(other.lock("a").tryHold(moment)).isEmpty();
        assertThat(other.semaphore("a", 1).tryHold(moment)).isEmpty();
        assertThat(other.readWriteLock("a").readLock().tryLock(30, MILLISECONDS))
                .isFalse();
        other.election("a").join().close();
        eventually().until(() -> watches() == 2);

        for (AutoCloseable hold : held) {
            hold.close();
        }
        member.once("a").run(() -> {});
        member.once("a").reset();
        member.lease("a").release(member.lease("a").tryAcquire(PATIENCE).orElseThrow());
        member.consensus("a").propose(1);
        member.consensus("a").retire();
        requireNothingLeft();
    }

    @Test
    void aLeaseThatHasRunOutIsDeletedByWhoeverMakesLeases() {
        member.lease("old").tryAcquire(Duration.ofMillis(1)).orElseThrow();
        eventually().until(() -> member.status().leases().isEmpty());
        other.lease("new").release(other.lease("new").tryAcquire(PATIENCE).orElseThrow());
        requireNothingLeft();
    }

    @Test
    void aReleaseWakesOneOfManyMembers() throws Exception {
        Hold hold = member.lock("a").hold();
        List<CompletableFuture<Hold>> waiters = new ArrayList<>();
        for (Conclave waiter : List.of(other, join(), join())) {
            waiters.add(waiter.lock("a").holdAsync());
            eventually().until(() -> watchedIn("/locks/a/").size() == waiters.size());
        }
        assertThat(watchedIn("/locks/a/").values())
                .allSatisfy(sessions -> assertThat(sessions).hasSize(1));
        hold.close();
        waiters.forEach(waiter -> waiter.join().close());
    }

    /** The sessions that watch each path with this part. */
    private Map<String, List<String>> watchedIn(String part) throws Exception {
        Map<String, List<String>> watched = new HashMap<>();
        String report = FourLetterWordMain.send4LetterWord("127.0.0.1", server.getPort(), "wchp");
        for (String entry : report.split("\n(?=/)", -1)) {
            List<String> lines = entry.strip().lines().toList();
            if (lines.size() > 1 && lines.get(0).contains(part)) {
                watched.put(lines.get(0), lines.subList(1, lines.size()));
            }
        }
        return watched;
    }

    @Test
    void aMembersWaitersShareOneTicketAndOneWatch() {
        Hold hold = member.lock("a").hold();
        List<CompletableFuture<Void>> waiters = Stream.generate(
                        () -> other.lock("a").holdAsync().thenAccept(Hold::close))
                .limit(20)
                .toList();
        eventually().until(() -> watches() == 3);
        assertThat(Servers.tree(onlooker, "/conclave/test/locks/a"))
                .filteredOn(node -> node.contains("/q_"))
                .hasSize(1);
        assertThat(member.longestWaiters()).isEqualTo(Map.of("a", other.member()));
        hold.close();
        waiters.forEach(CompletableFuture::join);
        requireNothingLeft();
    }
}
