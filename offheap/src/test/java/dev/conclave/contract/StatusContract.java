package dev.conclave.contract;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static java.time.temporal.ChronoUnit.MILLIS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.ConclaveObserver;
import dev.conclave.Consensus;
import dev.conclave.DomainStatus;
import dev.conclave.DomainStatus.Decision;
import dev.conclave.DomainStatus.ElectionState;
import dev.conclave.DomainStatus.HeldLease;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.FencedLock;
import dev.conclave.WinPath;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

@SuppressWarnings("LockNotBeforeTry")
abstract class StatusContract {
    private final Fixture domain;

    StatusContract(Fixture domain) {
        this.domain = domain;
    }

    @Test
    void membersAndOnlookersSeeWhoHoldsWhat() throws Exception {
        Instant start = Instant.now().truncatedTo(MILLIS);
        Conclave member = domain.open();
        FencedLock lock = member.lock("held");
        lock.lock();
        member.lock("idle").lock();
        member.lock("idle").unlock();
        member.election("e").join().awaitLeadership(PATIENCE);
        long leaseToken = member.lease("l").tryAcquire(PATIENCE).orElseThrow();
        member.testAndSet("f").testAndSet();
        member.consensus("c").propose(7);

        DomainStatus status = domain.builder().inspect();

        assertThat(status).isEqualTo(member.status());
        assertThat(status.members()).containsExactly(member.member());
        assertThat(member.member().pid()).isEqualTo(ProcessHandle.current().pid());
        assertThat(status.locks()).extracting(HeldLock::name).containsExactly("held");
        assertThat(status.locks().get(0).holder()).contains(member.member());
        assertThat(status.locks().get(0).token()).isEqualTo(lock.fencingToken());
        assertThat(status.locks().get(0).since()).isBetween(start, Instant.now());
        assertThat(status.elections())
                .containsExactly(new ElectionState("e", member.election("e").leader(), 1));
        assertThat(status.leases()).extracting(HeldLease::token).containsExactly(leaseToken);
        assertThat(status.testAndSets()).containsExactly("f");
        assertThat(status.decisions())
                .containsExactly(new Decision("c", Consensus.Algorithm.SOLO_FAST, Optional.of(7L)));
        assertThat(status.namesInUse()).isEqualTo(4);
        lock.unlock();
    }

    @Test
    void theTimeOfAnAcquisitionKeepsUpWithTheClock() {
        Conclave member = domain.open();
        Instant later = Instant.now().plusMillis(1);
        eventually().until(() -> {
            member.lock("a").lock();
            Instant since = member.status().locks().get(0).since();
            member.lock("a").unlock();
            return since.isAfter(later);
        });
    }

    @Test
    void inspectingAMissingDomainCreatesNothing() {
        assertThatThrownBy(domain.builder()::inspect)
                .isInstanceOf(ConclaveException.class)
                .hasMessageContaining("no such domain");
        assertThat(domain.traces()).isEmpty();
    }

    @Test
    void anObserverHearsOfEachHoldOnceAndCannotBreakIt() {
        List<String> heard = new CopyOnWriteArrayList<>();
        ConclaveObserver observer = new ConclaveObserver() {
            @Override
            public void acquired(String lock, WinPath path, long waitNanos, boolean previousHolderDied) {
                heard.add(lock + " " + path);
                throw new IllegalStateException("planted by the test");
            }

            @Override
            public void released(String lock, long heldNanos) {
                heard.add(lock + " released");
            }

            @Override
            public void timedOut(String lock) {
                heard.add(lock + " timed out");
            }
        };
        Conclave member = domain.open();
        Conclave other = domain.open();
        member.addObserver(observer);
        other.addObserver(observer);
        FencedLock lock = member.lock("a");
        lock.lock();
        lock.lock();
        assertThat(other.lock("a").tryLock()).isFalse();
        lock.unlock();
        lock.unlock();
        member.removeObserver(observer);
        lock.lock();
        lock.unlock();
        assertThat(heard).containsExactly("a FAST", "a timed out", "a released");
    }
}
