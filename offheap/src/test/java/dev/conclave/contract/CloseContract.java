package dev.conclave.contract;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.Consensus;
import dev.conclave.Election;
import dev.conclave.FencedLock;
import dev.conclave.Lease;
import dev.conclave.TestAndSet;
import dev.conclave.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

@SuppressWarnings("LockNotBeforeTry")
abstract class CloseContract {
    private final Fixture domain;

    CloseContract(Fixture domain) {
        this.domain = domain;
    }

    @Test
    void aHolderKeepsItsLockAndItsMemberUntilItUnlocks() throws Exception {
        Conclave member = domain.open();
        Conclave other = domain.open();
        FencedLock lock = member.lock("a");
        FencedLock unusedHandle = member.lock("a");
        Candidacy candidacy = member.election("e").join();
        assertThat(candidacy.awaitLeadership(PATIENCE)).isTrue();
        lock.lock();
        long token = lock.fencingToken();

        inThread(Executors.callable(member::close)).join();

        assertThat(candidacy.isLeader()).isFalse();
        assertThat(other.election("e").leader()).isEmpty();
        assertThat(other.lock("a").tryLock()).isFalse();
        assertThat(other.status().members()).hasSize(2);
        assertThat(lock.fencingToken()).isEqualTo(token);
        unusedHandle.unlock();
        assertThat(other.status().members()).containsExactly(other.member());
        assertThat(other.lock("a").tryLock()).isTrue();
        assertThat(other.lock("a").previousHolderDied()).isFalse();
        other.lock("a").unlock();
    }

    @Test
    void wakesEveryWaiterWithAnException() throws Exception {
        Conclave member = domain.open();
        FencedLock heldElsewhere = domain.open().lock("elsewhere");
        FencedLock heldHere = member.lock("here");
        heldElsewhere.lock();
        heldHere.lock();
        List<Task<Object>> waiters = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            FencedLock wanted = member.lock(i % 2 == 0 ? "here" : "elsewhere");
            waiters.add(inThread(Executors.callable(wanted::lock)).awaitBlocked());
        }
        member.close();
        for (Task<Object> waiter : waiters) {
            assertThatThrownBy(waiter::join)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("closed");
        }
        heldHere.unlock();
        heldElsewhere.unlock();
    }

    @Test
    void closingAgainDoesNothingAndAnyOtherUseThrows() {
        Conclave member = domain.open();
        FencedLock lock = member.lock("a");
        lock.lock();
        lock.unlock();
        Election election = member.election("e");
        Candidacy candidacy = election.join();
        Lease lease = member.lease("l");
        TestAndSet flag = member.testAndSet("t");
        flag.testAndSet();
        Consensus consensus = member.consensus("c");
        consensus.propose(1);
        member.close();
        member.close();
        candidacy.close();

        List<ThrowingCallable> uses = List.of(
                () -> member.lock("a"),
                () -> member.election("e"),
                member::status,
                member::member,
                lock::lock,
                lock::tryLock,
                lock::lockInterruptibly,
                election::join,
                election::leader,
                candidacy::term,
                candidacy::resign,
                () -> candidacy.awaitLeadership(PATIENCE),
                () -> lease.tryAcquire(PATIENCE),
                () -> lease.release(1),
                flag::testAndSet,
                flag::isSet,
                flag::retire,
                () -> consensus.propose(2),
                consensus::decidedLong);
        uses.forEach(use -> assertThatThrownBy(use)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed"));
    }

    @Test
    void closingInTheMiddleOfWorkLeavesNoTraceInTheDomain() throws Exception {
        Conclave witness = domain.open(builder -> builder.names(8).decisions(0));
        for (int round = 0; round < domain.rounds(100); round++) {
            Conclave member = domain.open();
            CountDownLatch working = new CountDownLatch(3);
            List<Task<Object>> workers = new ArrayList<>();
            for (int t = 0; t < 3; t++) {
                workers.add(inThread(() -> {
                    for (int i = 0; ; i++) {
                        FencedLock lock = member.lock("n" + i % 20);
                        lock.lock();
                        lock.unlock();
                        working.countDown();
                    }
                }));
            }
            working.await();
            member.close();
            for (Task<Object> worker : workers) {
                assertThatThrownBy(worker::join).hasMessageContaining("closed");
            }
            assertThat(witness.status().members()).containsExactly(witness.member());
            assertThat(witness.status().locks()).isEmpty();
        }
    }
}
