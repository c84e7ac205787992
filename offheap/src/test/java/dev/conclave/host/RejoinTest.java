package dev.conclave.host;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.Consensus;
import dev.conclave.FencedLock;
import dev.conclave.FencedSemaphore;
import dev.conclave.Hold;
import dev.conclave.LeadershipListener;
import dev.conclave.Once;
import dev.conclave.TestAndSet;
import dev.conclave.WinPath;
import dev.conclave.metrics.ConclaveMetrics;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.HighWaterMark;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Task;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.search.MeterNotFoundException;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a member does after its files were deleted: it lets go and, if asked to, joins again. */
@SuppressWarnings("LockNotBeforeTry") // The sandbox ends what a failed test leaves.
class RejoinTest extends Host {
    private static final Duration HOUR = Duration.ofHours(1);

    private Conclave rejoining() {
        return sandbox.open(builder -> builder.names(16).decisions(4).rejoin(true));
    }

    private void deleteFiles() {
        shell("rm test.*");
    }

    private Conclave awaitNewcomer() {
        return eventually().ignoreException(ConclaveException.class).until(sandbox::open, Objects::nonNull);
    }

    @Test
    void aFailedMemberLetsGoWhenItsLastHoldEnds() {
        Remote old = start();
        long token = old.hold();
        deleteFiles();
        eventually().until(() -> old.child().ask("status").startsWith("!"));
        assertRefused(sandbox.builder());

        old.run("unlock");

        FencedLock lock = awaitNewcomer().lock(Puppet.NAME);
        assertThat(lock.tryLock()).isTrue();
        assertThat(lock.fencingToken()).isGreaterThan(token);
        lock.unlock();
        assertThat(old.refusal("try")).contains("Close it and open the domain again");
    }

    @Test
    void peersTakeOverFromAMemberThatLostOnlyItsSocketAndItsLateCloseHarmsNobody() throws Exception {
        Conclave old = open();
        Failures failures = Failures.of(old);
        Candidacy oldLeader = old.election(Puppet.NAME).join();
        assertThat(oldLeader.awaitLeadership(PATIENCE)).isTrue();
        shell("rm *.sock");
        failures.awaitFailure();
        oldLeader.resign();
        failures.awaitStuck();

        Conclave next = awaitNewcomer();
        assertThat(next.member().slot()).isZero();
        Candidacy leader = next.election(Puppet.NAME).join();
        assertThat(leader.awaitLeadership(PATIENCE)).isTrue();
        assertThat(leader.term()).isGreaterThan(oldLeader.term());
        old.close();

        assertThat(next.status().elections().get(0).candidates()).isEqualTo(1);
        assertThat(next.status().members()).hasSize(1);
    }

    @Test
    void aPlainMemberPassesOnItsLeasesAndDecisionsWhenItLetsGo() {
        Conclave old = sandbox.open(builder -> builder.names(16).decisions(4));
        long token = old.lease("job").tryAcquire(HOUR).orElseThrow();
        assertThat(old.testAndSet("flag").testAndSet()).isFalse();
        old.consensus("colour").propose("red");
        old.consensus("size", Consensus.Algorithm.RANDOMIZED).propose(7);
        deleteFiles();

        Conclave newcomer = awaitNewcomer();

        assertThat(newcomer.lease("job").tryAcquire(HOUR)).isEmpty();
        assertThat(newcomer.testAndSet("flag").testAndSet()).isTrue();
        assertThat(newcomer.consensus("colour").propose("blue")).isEqualTo("red");
        assertThat(newcomer.consensus("size").decidedLong()).hasValue(7);
        assertThat(newcomer.lease("job").release(token)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"rm d/*", "rm -r d", "mv d $(mktemp -up .)", "rm d/*.registers", "rm d/*.members", "rm d/*.sock"
            })
    void twoProcessesMeetAgainWithTheirHandlesAndRisingTokens(String mishap) {
        Path directory = sandbox.directory().resolve("d");
        Conclave member =
                sandbox.open(builder -> small(builder).directory(directory).rejoin(true));
        Failures failures = Failures.of(member);
        FencedLock lock = member.lock(Puppet.NAME);
        Remote peer = start();
        peer.run("open rejoin true directory " + directory);
        long token = 0;

        for (int round = 1; round <= 2; round++) {
            shell(mishap);
            failures.awaitRejoins(round);
            eventually().until(() -> peer.child().ask("status").equals("2"));

            long peers = peer.number("lock");
            assertThat(peers).isGreaterThan(token);
            assertThat(lock.tryLock()).isFalse();
            peer.run("unlock");
            assertThat(lock.tryLock()).isTrue();
            token = lock.fencingToken();
            assertThat(token).isGreaterThan(peers);
            member.lock(Puppet.NAME).unlock();
        }
        assertThat(member.lock(Puppet.NAME)).isEqualTo(lock).hasSameHashCodeAs(lock);
    }

    @Test
    void aFrozenHolderThatNoNewcomerCanSeeKeepsEverybodyOutUntilItLetsGo() {
        Remote newcomer = startUnder(container());
        Remote holder = startUnder(container());
        long token = holder.hold();
        Conclave member = sandbox.open(builder -> builder.rejoin(true));
        Failures failures = Failures.of(member);
        FencedLock lock = member.lock(Puppet.NAME);
        holder.freeze();
        deleteFiles();

        assertThat(failures.awaitStuck()).contains("process 1", "has not let go");
        assertThatThrownBy(lock::tryLock).isInstanceOf(ConclaveException.class);
        assertThat(newcomer.refusal("open")).contains("deleted or replaced");
        holder.thaw();
        eventually().until(() -> holder.child().ask("status").startsWith("!"));
        assertThat(newcomer.refusal("open")).contains("deleted or replaced");
        assertThat(failures.heard()).doesNotContain("rejoined");

        holder.run("unlock");

        failures.awaitRejoins(1);
        eventually().until(() -> !newcomer.child().ask("open").startsWith("!"));
        assertThat(newcomer.number("lock")).isGreaterThan(token);
        assertThat(lock.tryLock()).isFalse();
    }

    @Test
    void anOpenHoldIsLostButKeepsTheMemberFromRejoiningUntilItIsClosed() {
        Conclave member = rejoining();
        Failures failures = Failures.of(member);
        FencedLock lock = member.lock(Puppet.NAME);
        Hold hold = lock.hold();
        CompletableFuture<Hold> waiting = lock.holdAsync();
        deleteFiles();
        failures.awaitFailure();

        assertThat(waiting).failsWithin(PATIENCE).withThrowableThat().withCauseInstanceOf(ConclaveException.class);
        eventually().during(Duration.ofMillis(500)).until(() -> Files.notExists(registers()));
        hold.close();

        failures.awaitRejoins(1);
        try (Hold next = lock.hold()) {
            assertThat(next.fencingToken()).isGreaterThan(hold.fencingToken());
            assertThat(next.isValid()).isTrue();
            assertThat(hold.isValid()).isFalse();
        }
    }

    @Test
    void aReaderAndAPermitEachCountAsAHold() {
        Conclave member = rejoining();
        Failures failures = Failures.of(member);
        Lock read = member.readWriteLock("index").readLock();
        FencedSemaphore semaphore = member.semaphore("gpu", 2);
        List<Supplier<Runnable>> holds = List.of(
                () -> {
                    read.lock();
                    return () -> member.readWriteLock("index").readLock().unlock();
                },
                () -> semaphore.hold()::close,
                () -> {
                    read.lock();
                    return read::unlock;
                });

        for (int round = 0; round < holds.size(); round++) {
            Runnable release = holds.get(round).get();
            deleteFiles();
            eventually().until(() -> Files.exists(members()));
            eventually().during(Duration.ofMillis(300)).until(() -> Files.notExists(registers()));
            release.run();
            failures.awaitRejoins(round + 1);
        }
    }

    @Test
    void aTaskThatWasDoneOrFinishesAfterTheDeletionNeverRunsAgain() {
        String longName = "n".repeat(255);
        Conclave member = rejoining();
        Failures failures = Failures.of(member);
        Once late = member.once("late");
        try (Conclave peer = sandbox.open()) {
            assertThat(peer.once(longName).run(() -> {})).isTrue();
        }

        assertThatThrownBy(() -> late.run(() -> {
                    deleteFiles();
                    failures.awaitFailure();
                }))
                .hasMessageContaining("has succeeded");
        failures.awaitRejoins(1);

        for (Conclave caller : List.of(member, sandbox.open())) {
            assertThat(caller.once(longName).run(() -> {})).isFalse();
            assertThat(caller.once("late").run(() -> {})).isFalse();
        }
        assertThat(late.reset()).isTrue();
        assertThat(late.run(() -> {})).isTrue();
    }

    @Test
    void aTaskStaysDoneThoughTheNewFilesHaveNoRoomToSaySo() {
        Conclave member = sandbox.open(builder -> builder.names(1).decisions(0).rejoin(true));
        Failures failures = Failures.of(member);
        Once once = member.once("n".repeat(255));
        assertThat(once.run(() -> {})).isTrue();
        try (Conclave elsewhere = sandbox.builder()
                .names(1)
                .decisions(0)
                .directory(sandbox.directory().resolve("d"))
                .open()) {
            assertThat(elsewhere.testAndSet("filler").testAndSet()).isFalse();
        }

        shell("mv d/test.registers .");
        failures.awaitRejoins(1);

        assertThat(member.testAndSet("filler").retire()).isTrue();
        assertThat(once.run(() -> {})).isFalse();
        assertThat(once.reset()).isTrue();
        assertThat(once.run(() -> {})).isTrue();
    }

    @Test
    void aFrozenPeerCountsUntilItsDeathIsProved() {
        Remote holder = start();
        holder.hold();
        Conclave member = sandbox.open(builder -> builder.rejoin(true));
        Failures failures = Failures.of(member);
        holder.freeze();
        deleteFiles();
        failures.awaitFailure();
        assertRefused(sandbox.builder());

        holder.kill();

        failures.awaitRejoins(1);
        assertThat(member.status().settings().names())
                .as("The size that it had adopted")
                .isEqualTo(16);
    }

    /** Each waits five seconds to be called stuck, so they wait together. */
    @Test
    void withoutProofAMemberStaysOutAndSaysWhy() throws Exception {
        Remote contained = startUnder(container());
        contained.run("open domain unprovable " + SMALL);
        Failures unprovable = Failures.of(rejoiningIn("unprovable"));
        Conclave leader = rejoiningIn("leading");
        Failures leading = Failures.of(leader);
        Candidacy candidacy = leader.election(Puppet.NAME).join();
        assertThat(candidacy.awaitLeadership(PATIENCE)).isTrue();
        long term = candidacy.term();
        Failures overwritten = Failures.of(rejoiningIn("overwritten"));
        Conclave holder = rejoiningIn("holding");
        Failures holding = Failures.of(holder);
        holder.lock(Puppet.NAME).lock();

        shell("rm holding.*");
        holding.awaitFailure();
        contained.freeze();
        shell("rm unprovable.* leading.*; shred -n 1 overwritten.registers");
        contained.kill();

        assertThat(unprovable.awaitStuck()).contains("is not proved to have ended");
        assertThat(overwritten.awaitStuck()).contains("overwritten");
        assertThat(leading.awaitStuck()).contains("Resign or close the candidacy");
        assertThat(holding.heard())
                .as("A hold of its own is no reason to restart")
                .containsExactly("failed");

        Task<Boolean> waiter =
                inThread(() -> candidacy.awaitLeadership(PATIENCE)).awaitBlocked();
        candidacy.resign();
        assertThat(waiter.join()).isTrue();
        assertThat(candidacy.term()).isGreaterThan(term);
        holder.lock(Puppet.NAME).unlock();
        holding.awaitRejoins(1);
    }

    private Conclave rejoiningIn(String domain) {
        return sandbox.own(small(Conclave.builder(domain))
                .directory(sandbox.directory())
                .rejoin(true)
                .open());
    }

    @Test
    void nobodyLeadsBeforeTheOldLeadersListenerHasReturned() throws Exception {
        List<String> events = new CopyOnWriteArrayList<>();
        Semaphore workEnds = new Semaphore(0);
        Conclave leader = rejoining();
        Candidacy candidacy = leader.election(Puppet.NAME).join(new LeadershipListener() {
            @Override
            public void elected(long term) {
                events.add("elected");
            }

            @Override
            public void revoked(long term) {
                events.add("revoked");
                workEnds.acquireUninterruptibly();
            }
        });
        assertThat(candidacy.awaitLeadership(PATIENCE)).isTrue();
        long term = candidacy.term();
        Conclave peer = rejoining();
        Failures failures = Failures.of(peer);
        deleteFiles();
        failures.awaitFailure();
        eventually().until(() -> events.contains("revoked"));

        assertThat(candidacy.awaitLeadership(Duration.ofMillis(500))).isFalse();
        assertThat(candidacy.term()).isEqualTo(term);
        assertThat(failures.heard()).doesNotContain("rejoined");
        Candidacy joinedMeanwhile = peer.election("other").join();
        workEnds.release(2);

        assertThat(candidacy.awaitLeadership(PATIENCE)).isTrue();
        assertThat(candidacy.term()).isGreaterThan(term);
        assertThat(joinedMeanwhile.awaitLeadership(PATIENCE)).isTrue();
        eventually().untilAsserted(() -> assertThat(events).containsExactly("elected", "revoked", "elected"));
    }

    @Test
    void withoutTheOptionAListenersReturnDoesNotEndTheLeadersWork() {
        Remote leader = start();
        leader.run("open " + SMALL);
        leader.run("join");
        leader.run("lead");
        Failures failures = Failures.of(sandbox.open(builder -> builder.rejoin(true)));
        deleteFiles();
        eventually().until(() -> leader.run("events").contains("revoked"));
        assertThat(failures.awaitStuck()).contains("process " + leader.jvm().pid());

        leader.run("resign");

        failures.awaitRejoins(1);
    }

    @Test
    void nobodyWinsTwice() {
        Conclave member = rejoining();
        Failures failures = Failures.of(member);
        Conclave peer = sandbox.open();
        TestAndSet won = member.testAndSet("won");
        TestAndSet polled = member.testAndSet("polled");
        Consensus decided = member.consensus("decided");
        assertThat(won.testAndSet()).isFalse();
        assertThat(polled.isSet()).isFalse();
        assertThat(peer.testAndSet("peer's").testAndSet()).isFalse();
        decided.propose(1);
        long own = member.lease("own").tryAcquire(HOUR).orElseThrow();
        peer.lease("peer's").tryAcquire(HOUR).orElseThrow();
        peer.close();

        for (int round = 1; round <= 2; round++) {
            deleteFiles();
            failures.awaitRejoins(round);

            for (TestAndSet used : List.of(won, member.testAndSet("won"), member.testAndSet("peer's"))) {
                assertThatThrownBy(used::testAndSet).hasMessageContaining("could decide twice");
                assertThatThrownBy(used::isSet).isInstanceOf(ConclaveException.class);
            }
            assertThatThrownBy(() -> decided.propose(2)).isInstanceOf(ConclaveException.class);
            assertThatThrownBy(member.consensus("decided")::decidedLong).isInstanceOf(ConclaveException.class);
            assertThat(member.lease("peer's").tryAcquire(HOUR)).isEmpty();
            assertThat(member.lease("own").tryAcquire(HOUR)).isEmpty();
        }

        assertThat(polled.testAndSet()).isFalse();
        assertThat(member.lease("own").release(own)).isTrue();
        assertThat(member.lease("own").tryAcquire(HOUR).orElseThrow()).isGreaterThan(own);
        assertThat(member.testAndSet("won").retire()).isTrue();
        assertThat(member.testAndSet("won").testAndSet()).isFalse();
        assertThatThrownBy(won::testAndSet).hasMessageContaining("before its member rejoined");
    }

    @Test
    void aLeaseThatANewcomerTookFirstIsStillWaitedOut() {
        Conclave member = rejoining();
        Failures failures = Failures.of(member);
        member.lease("job").tryAcquire(HOUR).orElseThrow();
        Conclave elsewhere = sandbox.open(builder ->
                builder.names(16).decisions(4).directory(sandbox.directory().resolve("d")));
        long token = elsewhere.lease("job").tryAcquire(HOUR).orElseThrow();
        elsewhere.close();

        shell("mv d/test.registers .");
        failures.awaitRejoins(1);

        assertThat(member.lease("job").release(token)).isTrue();
        assertThat(member.lease("job").tryAcquire(HOUR)).isEmpty();
    }

    @Test
    void tokensRiseEvenIfTheClockHasGoneBack() {
        Conclave first = open();
        long future = Long.MAX_VALUE / 2;
        HighWaterMark.raise(Inside.registers(first), DomainLayout.RESTART_FLOOR, future);
        first.close();
        Conclave member = sandbox.open(builder -> builder.rejoin(true));
        Failures failures = Failures.of(member);
        FencedLock lock = member.lock(Puppet.NAME);
        lock.lock();
        long token = lock.fencingToken();
        lock.unlock();

        deleteFiles();
        failures.awaitRejoins(1);

        lock.lock();
        assertThat(lock.fencingToken()).isGreaterThan(token).isGreaterThan(future + 1);
        lock.unlock();
    }

    @Test
    void metersCarryOnInAnotherSlot() throws Exception {
        Conclave first = open();
        Conclave member = sandbox.open(builder -> builder.rejoin(true));
        first.close();
        Failures failures = Failures.of(member);
        MeterRegistry registry = new SimpleMeterRegistry();
        sandbox.own(new ConclaveMetrics(member)).bindTo(registry);
        FencedLock lock = member.lock(Puppet.NAME);
        lock.lock();
        lock.unlock();

        deleteFiles();
        failures.awaitRejoins(1);
        lock.lock();
        lock.unlock();

        assertThat(member.election(Puppet.NAME).join().awaitLeadership(PATIENCE))
                .isTrue();
        assertThat(registry.get("conclave.lock.hold")
                        .tag("lock", Puppet.NAME)
                        .timer()
                        .count())
                .isEqualTo(2);
        assertThat(Stream.of(WinPath.values()).mapToLong(member::wins).sum()).isEqualTo(2);
        eventually()
                .ignoreException(MeterNotFoundException.class)
                .until(() -> registry.get("conclave.election.leading")
                                .tag("election", Puppet.NAME)
                                .gauge()
                                .value()
                        == 1);
    }

    @Test
    void aMemberThatIsClosedWhileItWaitsLeavesNothingInTheWay() {
        Conclave holder = open();
        FencedLock held = holder.lock(Puppet.NAME);
        held.lock();
        Conclave member = sandbox.open(builder -> builder.rejoin(true));
        Failures failures = Failures.of(member);
        Candidacy candidacy = member.election(Puppet.NAME).join();
        deleteFiles();
        failures.awaitFailure();
        Task<Boolean> waiter =
                inThread(() -> candidacy.awaitLeadership(PATIENCE)).awaitBlocked();

        member.close();
        held.unlock();
        holder.close();

        assertThatThrownBy(waiter::join).hasMessageContaining("is closed");
        assertThat(open().status().members()).hasSize(1);
        eventually()
                .until(() -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().equals("conclave-recovery-test")));
    }

    @Test
    void processesThatCountThroughRepeatedDeletionsLoseNoUpdate() throws IOException {
        Path tally = newTally();
        List<Remote> members = List.of(start(), start(), start());
        members.forEach(member -> member.run("open rejoin true " + SMALL));
        members.forEach(member -> member.run("count-on " + tally));

        for (int round = 0; round < 3; round++) {
            Remote frozen = members.get(round % members.size());
            long before = countIn(tally);
            eventually()
                    .until(() -> countIn(tally) > before + 100
                            && frozen.child().ask("status").equals("3"));
            frozen.freeze();
            deleteFiles();
            eventually().until(() -> Files.exists(members()));
            frozen.thaw();
            eventually().until(() -> Files.exists(registers()));
        }

        long counted = members.stream()
                .mapToLong(member -> member.number("stop-counting"))
                .sum();
        assertThat(countIn(tally)).isEqualTo(counted);
    }
}
