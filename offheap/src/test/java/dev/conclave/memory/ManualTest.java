package dev.conclave.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The examples of docs/testing.md. */
@SuppressWarnings("LockNotBeforeTry")
class ManualTest {
    @Test
    void aSurvivorLearnsOfADeadHolder() {
        try (Conclave first = Conclave.builder("orders").engine("memory").open();
                Conclave second = Conclave.builder("orders").engine("memory").open()) {
            first.lock("invoice-42").lock();

            Crash.of(first);

            FencedLock lock = second.lock("invoice-42");
            lock.lock();
            assertThat(lock.previousHolderDied()).isTrue();
            lock.unlock();
        }
    }

    @Test
    void aFollowerTakesOver() throws InterruptedException {
        try (Conclave first = Conclave.builder("orders").engine("memory").open();
                Conclave second = Conclave.builder("orders").engine("memory").open()) {
            Candidacy leader = first.election("scheduler").join();
            assertThat(leader.awaitLeadership(Duration.ofSeconds(30))).isTrue();
            Candidacy follower = second.election("scheduler").join();

            Crash.of(first);

            assertThat(follower.awaitLeadership(Duration.ofSeconds(30))).isTrue();
            assertThat(leader.isLeader()).isFalse();
        }
    }
}
