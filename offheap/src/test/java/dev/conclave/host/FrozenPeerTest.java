package dev.conclave.host;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.testing.Inside;
import dev.conclave.testing.Sandbox;
import dev.conclave.testing.Task;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** What SIGSTOP does to a leader, a candidate and a waiter, and what it must not do to the others. */
class FrozenPeerTest extends Host {
    @Test
    void aLeaseDeposesAFrozenLeaderWhichFindsOutOnWaking() throws Exception {
        Remote leader = start();
        leader.run("open lease 200 " + SMALL);
        leader.run("join");
        long term = leader.number("lead");

        leader.freeze();
        Candidacy follower = open().election(Puppet.NAME).join();
        assertThat(follower.awaitLeadership(PATIENCE)).isTrue();
        assertThat(follower.term()).isGreaterThan(term);

        // The question is waiting when it wakes, so the answer cannot depend on its agent thread having run.
        leader.child().send("leads");
        leader.thaw();
        assertThat(leader.result()).isEqualTo("false");
        eventually()
                .untilAsserted(() -> assertThat(leader.run("events")).isEqualTo("elected %d, revoked %d", term, term));

        follower.close();
        assertThat(leader.number("lead")).isGreaterThan(term + 1);
    }

    @Test
    void aFrozenLeaderWithoutALeaseLeadsUntilItDies() throws Exception {
        Remote leader = start();
        leader.run("open " + SMALL);
        leader.run("join");
        long term = leader.number("lead");
        // The follower's own lease is no reason to depose anybody else.
        Candidacy follower = sandbox.open(builder -> builder.leaderLease(Duration.ofMillis(10)))
                .election(Puppet.NAME)
                .join();

        leader.freeze();
        assertThat(follower.awaitLeadership(Duration.ofMillis(1200))).isFalse();
        leader.thaw();
        assertThat(leader.run("leads")).isEqualTo("true");

        leader.kill();
        assertThat(follower.awaitLeadership(PATIENCE)).isTrue();
        assertThat(follower.term()).isGreaterThan(term);
    }

    @Test
    void aFrozenCandidateThatIsFirstInLineIsPassedOver() throws Exception {
        Candidacy leader = open().election(Puppet.NAME).join();
        assertThat(leader.awaitLeadership(PATIENCE)).isTrue();
        long term = leader.term();
        Remote first = start();
        first.run("open");
        first.run("join");
        first.freeze();

        leader.resign();

        assertThat(leader.awaitLeadership(PATIENCE)).isTrue();
        assertThat(leader.term()).isGreaterThan(term);
    }

    @Test
    void aFrozenWaiterThatOthersDeferToDoesNotBlockThem() throws Exception {
        Conclave conclave = open();
        FencedLock lock = conclave.lock(Puppet.NAME);
        assertThat(lock.tryLock()).isTrue();
        Remote waiter = start();
        waiter.run("open");
        waiter.child().send("lock");
        eventually().until(() -> hasHint(conclave));
        waiter.freeze();
        lock.unlock();

        long token = 0;
        for (int i = 0; i < 100; i++) {
            assertThat(lock.tryLock(PATIENCE.toSeconds(), SECONDS)).isTrue();
            token = lock.fencingToken();
            lock.unlock();
        }

        waiter.thaw();
        assertThat(Long.parseLong(waiter.result())).isGreaterThan(token);
    }

    /** Only the first two in line hear of a death at once. */
    @Test
    void theThirdInLineGetsADeadHoldersLockPastTwoFrozenWaiters() throws Exception {
        Remote holder = start();
        holder.run("open " + SMALL);
        holder.run("lock");
        Conclave conclave = open();
        for (int slot = 2; slot <= 3; slot++) {
            int itsSlot = slot;
            Remote waiter = start();
            waiter.run("open");
            waiter.child().send("lock");
            eventually().until(() -> Inside.slots(conclave).waitOf(itsSlot) != 0);
            waiter.freeze();
        }
        FencedLock lock = open().lock(Puppet.NAME);
        Task<Boolean> third = Sandbox.inThread(() -> {
            lock.lock();
            try {
                return lock.previousHolderDied();
            } finally {
                lock.unlock();
            }
        });
        eventually().until(() -> Inside.slots(conclave).waitOf(4) != 0);

        holder.kill();

        assertThat(third.join()).isTrue();
    }

    @Test
    void theThirdCandidateSucceedsADeadLeaderPastTwoFrozenOnes() throws Exception {
        Remote leader = start();
        leader.run("open " + SMALL);
        leader.run("join");
        leader.number("lead");
        for (int i = 0; i < 2; i++) {
            Remote follower = start();
            follower.run("open");
            follower.run("join");
            follower.freeze();
        }
        Candidacy third = open().election(Puppet.NAME).join();

        leader.kill();

        assertThat(third.awaitLeadership(PATIENCE)).isTrue();
    }

    /** The domain's only name has its first entry. */
    private static boolean hasHint(Conclave member) {
        Registers registers = Inside.registers(member);
        DomainLayout layout = Inside.layout(member);
        return registers.read(layout.names().entry(0) + NameEntry.HINT) > 0;
    }
}
