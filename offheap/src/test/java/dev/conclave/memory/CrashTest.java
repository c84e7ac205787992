package dev.conclave.memory;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.ConclaveException;
import dev.conclave.DomainStatus;
import dev.conclave.FencedLock;
import dev.conclave.LeadershipListener;
import dev.conclave.contract.MemoryFixture;
import dev.conclave.testing.Task;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A crash as its victim sees it. What the others see is in the contract of all engines. */
@SuppressWarnings("LockNotBeforeTry")
class CrashTest {
    @RegisterExtension
    final MemoryFixture domain = new MemoryFixture();

    @Test
    void theVictimsUnlockChangesNothingAndItsOtherCallsThrow() {
        Conclave victim = domain.open();
        FencedLock lost = victim.lock("a");
        lost.lock();

        Crash.of(victim);
        Crash.of(victim);

        FencedLock successor = domain.open().lock("a");
        assertThat(successor.tryLock()).isTrue();
        assertThat(successor.previousHolderDied()).isTrue();
        lost.unlock();
        assertThat(domain.open().lock("a").tryLock()).isFalse();
        successor.unlock();
        for (Runnable call : List.<Runnable>of(lost::lock, lost::tryLock, victim::status, () -> victim.lease("l"))) {
            assertThatThrownBy(call::run).isInstanceOf(ConclaveException.class).hasMessageContaining("crashed");
        }
    }

    @Test
    void aLeaderHasStoppedLeadingBeforeItsSuccessorBeginsAndHearsRevoked() throws Exception {
        for (int round = 0; round < 50; round++) {
            try (Conclave victim = domain.open();
                    Conclave survivor = domain.open()) {
                CountDownLatch revoked = new CountDownLatch(1);
                Candidacy old = victim.election("e").join(new LeadershipListener() {
                    @Override
                    public void elected(long term) {}

                    @Override
                    public void revoked(long term) {
                        revoked.countDown();
                    }
                });
                assertThat(old.awaitLeadership(PATIENCE)).isTrue();
                Candidacy next = survivor.election("e").join();
                Task<Boolean> handOver = inThread(() -> next.awaitLeadership(PATIENCE) && !old.isLeader());

                Crash.of(victim);

                assertThat(handOver.join()).isTrue();
                assertThat(revoked.await(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                        .isTrue();
            }
        }
    }

    @Test
    void theVictimsWaitersAreWokenWithAnException() throws Exception {
        Conclave other = domain.open();
        other.lock("a").lock();
        other.election("e").join().awaitLeadership(PATIENCE);
        Conclave victim = domain.open();
        Candidacy follower = victim.election("e").join();
        List<Task<?>> waiters = List.of(
                inThread(Executors.callable(victim.lock("a")::lock)).awaitBlocked(),
                inThread(Executors.callable(victim.lock("a")::lock)).awaitBlocked(),
                inThread(() -> follower.awaitLeadership(Duration.ofDays(1))).awaitBlocked());

        Crash.of(victim);

        for (Task<?> waiter : waiters) {
            assertThatThrownBy(waiter::join)
                    .isInstanceOf(ConclaveException.class)
                    .hasMessageContaining("crashed");
        }
        other.lock("a").unlock();
    }

    @Test
    void aVictimKeepsTheDomainUntilItIsClosedEvenAsAHolder() {
        Conclave victim = domain.open();
        victim.lock("a").lock();
        Crash.of(victim);
        DomainStatus status = domain.builder().inspect();
        assertThat(status.members()).isEmpty();
        assertThat(status.locks()).singleElement().matches(lock -> lock.holder().isEmpty());

        victim.close();

        assertThatThrownBy(domain.builder()::inspect).hasMessageContaining("no such domain");
    }

    @Test
    void aHolderThatWasClosedCanStillCrashAndThenLeavesTheDomain() {
        Conclave survivor = domain.open();
        Conclave victim = domain.open();
        victim.lock("a").lock();
        victim.close();

        Crash.of(victim);

        assertThat(survivor.lock("a").tryLock()).isTrue();
        assertThat(survivor.lock("a").previousHolderDied()).isTrue();
        survivor.lock("a").unlock();
        survivor.close();
        assertThatThrownBy(domain.builder()::inspect).hasMessageContaining("no such domain");
    }

    @Test
    void aMemberOfAnotherEngineIsRefusedAndUnharmed(@TempDir Path directory) {
        try (Conclave host = Conclave.builder("test").directory(directory).open()) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Crash.of(host))
                    .withMessageContaining("\"memory\"");
            assertThat(host.testAndSet("f").testAndSet()).isFalse();
        }
    }
}
