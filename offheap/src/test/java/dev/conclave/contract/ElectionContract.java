package dev.conclave.contract;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.DomainFullException;
import dev.conclave.Election;
import dev.conclave.LeadershipListener;
import dev.conclave.Member;
import dev.conclave.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

abstract class ElectionContract {
    private final Fixture domain;

    ElectionContract(Fixture domain) {
        this.domain = domain;
    }

    private Candidacy leading(Candidacy candidacy) throws InterruptedException {
        assertThat(candidacy.awaitLeadership(PATIENCE)).isTrue();
        return candidacy;
    }

    /** Reports an election as its term, and a revocation as minus its term. */
    private static LeadershipListener listener(LongConsumer events) {
        return new LeadershipListener() {
            @Override
            public void elected(long term) {
                events.accept(term);
            }

            @Override
            public void revoked(long term) {
                events.accept(-term);
            }
        };
    }

    @Test
    void anOnlookerSeesWhoLeadsWithoutJoining() throws Exception {
        Election readOnly = domain.open().election("e");
        assertThat(readOnly.leader()).isEmpty();
        Conclave member = domain.open();
        Candidacy me = leading(member.election("e").join());
        assertThat(readOnly.leader().orElseThrow().member()).isEqualTo(member.member());
        assertThat(readOnly.leader().orElseThrow().term()).isEqualTo(me.term());
        me.close();
        assertThat(me.isLeader()).isFalse();
        assertThat(readOnly.leader()).isEmpty();
    }

    @Test
    void aFollowerTakesOverInALaterTermWhenTheLeaderCloses() throws Exception {
        Conclave first = domain.open();
        long term = leading(first.election("e").join()).term();
        Candidacy follower = domain.open().election("e").join();
        assertThat(follower.awaitLeadership(Duration.ofMillis(20))).isFalse();
        assertThat(follower.term()).isZero();
        first.close();
        assertThat(leading(follower).term()).isGreaterThan(term);
    }

    @Test
    void aLeaderThatResignsGoesBehindAllOthers() {
        List<Candidacy> all = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            all.add(domain.open().election("e").join());
        }
        List<Candidacy> order = new ArrayList<>();
        for (int i = 0; i < 9; i++) {
            Candidacy leader = eventually()
                    .until(() -> all.stream().filter(Candidacy::isLeader).findAny(), found -> found.isPresent())
                    .orElseThrow();
            order.add(leader);
            leader.resign();
        }
        assertThat(order.subList(0, 3)).containsExactlyInAnyOrderElementsOf(all);
        assertThat(order.subList(3, 9)).isEqualTo(order.subList(0, 6));
    }

    @Test
    void aListenerHearsAlternatingCallsEvenIfItThrows() throws Exception {
        List<Long> heard = new CopyOnWriteArrayList<>();
        Candidacy me = domain.open().election("e").join(listener(event -> {
            heard.add(event);
            throw new IllegalStateException("planted by the test");
        }));
        long first = leading(me).term();
        me.resign();
        long second = leading(me).term();
        me.close();
        assertThat(second).isGreaterThan(first);
        eventually().untilAsserted(() -> assertThat(heard).containsExactly(first, -first, second, -second));
    }

    @Test
    void aTermHasEndedForEverybodyBeforeItsListenerHearsSo() throws Exception {
        Election election = domain.open().election("e");
        List<Boolean> stillShown = new CopyOnWriteArrayList<>();
        Candidacy me = election.join(listener(event -> {
            if (event < 0) {
                stillShown.add(election.leader()
                        .filter(leader -> leader.term() == -event)
                        .isPresent());
            }
        }));
        for (int i = 1; i <= domain.rounds(2_000); i++) {
            leading(me).resign();
        }
        eventually().until(() -> stillShown.size() == domain.rounds(2_000));
        assertThat(stillShown).doesNotContain(true);
    }

    @Test
    void aListenerThatBlocksDelaysNobodyElse() throws Exception {
        Semaphore stuck = new Semaphore(0);
        List<Long> heard = new CopyOnWriteArrayList<>();
        Conclave member = domain.open();
        Candidacy blocked = leading(member.election("e").join(listener(event -> stuck.acquireUninterruptibly())));
        eventually().until(stuck::hasQueuedThreads);
        blocked.resign();
        leading(blocked);
        member.election("other").join(listener(heard::add));
        eventually().until(() -> heard.size() == 1);
        member.close();
        leading(domain.open().election("e").join());
        stuck.release(4);
    }

    @ParameterizedTest(name = "through a new member: {0}")
    @ValueSource(booleans = {false, true})
    void aListenerThatJoinsAgainHearsTheOldTermEndFirst(boolean newMember) throws Exception {
        BlockingQueue<Long> heard = new LinkedBlockingQueue<>();
        Semaphore mayHearRevoked = new Semaphore(0);
        LeadershipListener listener = listener(event -> {
            if (event < 0) {
                mayHearRevoked.acquireUninterruptibly();
            }
            heard.add(event);
        });
        Conclave member = domain.open();
        Candidacy old = leading(member.election("e").join(listener));
        long oldTerm = old.term();
        old.close();
        long newTerm = leading(
                        (newMember ? domain.open() : member).election("e").join(listener))
                .term();

        assertThat(heard.take()).isEqualTo(oldTerm);
        assertThat(heard.poll(100, TimeUnit.MILLISECONDS)).isNull();
        mayHearRevoked.release(2);
        assertThat(List.of(heard.take(), heard.take())).containsExactly(-oldTerm, newTerm);
    }

    @Test
    void aListenerMayJoinAgainFromInsideRevoked() throws Exception {
        Election election = domain.open().election("e");
        for (int round = 0; round < domain.rounds(200); round++) {
            CompletableFuture<Candidacy> next = new CompletableFuture<>();
            leading(election.join(listener(event -> {
                        if (event < 0) {
                            next.completeAsync(election::join, Runnable::run);
                        }
                    })))
                    .close();
            next.get().close();
        }
    }

    @Test
    void aListenerMayCloseItsOwnMember() {
        List<Member> others = domain.keepInBeing();
        Conclave member = domain.open();
        member.election("e").join(listener(event -> member.close()));
        eventually().until(() -> domain.builder().inspect().members().equals(others));
    }

    @Test
    void aMemberJoinsAnElectionOnceAtATime() throws Exception {
        Election election = domain.open().election("e");
        Candidacy first = leading(election.join());
        assertThatThrownBy(election::join)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("already");
        assertThat(first.isLeader()).isTrue();
        first.close();
        leading(election.join());
    }

    @Test
    void closingWakesAThreadThatAwaitsLeadership() throws Exception {
        leading(domain.open().election("e").join());
        Conclave member = domain.open();
        Candidacy follower = member.election("e").join();
        Task<Boolean> waiter = inThread(() -> follower.awaitLeadership(Duration.ofSeconds(Long.MAX_VALUE)))
                .awaitBlocked();
        member.close();
        assertThatThrownBy(waiter::join)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
    }

    @Test
    void termsRiseAcrossTheReclaimingOfTheElectionsName() throws Exception {
        domain.assumeFixedTables();
        Conclave member = domain.open(builder -> builder.names(1));
        long previous = 0;
        for (String name : List.of("e", "other", "e")) {
            try (Candidacy me = leading(member.election(name).join())) {
                assertThat(me.term()).isGreaterThan(previous);
                previous = me.term();
                assertThatThrownBy(member.lock("x")::lock).isInstanceOf(DomainFullException.class);
            }
        }
    }
}
