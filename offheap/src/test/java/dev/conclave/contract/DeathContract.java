package dev.conclave.contract;

import static dev.conclave.testing.Child.PATIENCE;
import static dev.conclave.testing.Sandbox.eventually;
import static dev.conclave.testing.Sandbox.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.DomainFullException;
import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.SynchronizerStatus;
import dev.conclave.testing.Task;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** What the others see when a member dies. */
@SuppressWarnings("LockNotBeforeTry")
abstract class DeathContract {
    private final Fixture domain;

    DeathContract(Fixture domain) {
        this.domain = domain;
    }

    private static long lock(Conclave member, String name) {
        member.lock(name).lock();
        return member.lock(name).fencingToken();
    }

    @Test
    void aWaiterGetsTheLockOfADeadHolderAndIsToldOnce() throws Exception {
        FencedLock lock = domain.open().lock("a");
        Victim holder = domain.victim();
        long token = holder.call(member -> lock(member, "a"));
        assertThat(lock.tryLock()).isFalse();
        Task<Long> waiter = inThread(() -> {
                    lock.lock();
                    assertThat(lock.previousHolderDied()).isTrue();
                    long next = lock.fencingToken();
                    lock.unlock();
                    return next;
                })
                .awaitBlocked();

        holder.die();

        assertThat(waiter.join()).isGreaterThan(token);
        lock.lock();
        assertThat(lock.previousHolderDied()).isFalse();
        lock.unlock();
    }

    @Test
    void aMemberThatDiesAfterUnlockingIsNoDeadHolder() throws Exception {
        FencedLock lock = domain.open().lock("a");
        Victim victim = domain.victim();
        long token = victim.call(member -> {
            long held = lock(member, "a");
            member.lock("a").unlock();
            return held;
        });
        victim.die();
        lock.lock();
        assertThat(lock.previousHolderDied()).isFalse();
        assertThat(lock.fencingToken()).isGreaterThan(token);
        lock.unlock();
    }

    /** Holds every kind of object with this name, and returns the lock's token. */
    private static long holdEverything(Conclave member, String name) {
        CompletableFuture<Boolean> running = new CompletableFuture<>();
        inThread(() -> member.once(name).run(attempt -> {
            running.complete(true);
            // A victim that shares the test's JVM outlives its death.
            eventually().until(() -> !attempt.isValid());
        }));
        running.join();
        assertThat(member.readWriteLock(name).writeLock().tryLock()).isTrue();
        assertThat(member.semaphore(name, 2).hold().index()).isZero();
        assertThat(member.semaphore(name, 2).hold().index()).isOne();
        return lock(member, name);
    }

    @Test
    void forgettingCoversDeadHoldersWritersPermitsAndRunners() throws Exception {
        Conclave survivor = domain.open();
        Victim victim = domain.victim();
        long token = victim.call(member -> holdEverything(member, "a/1"));
        victim.call(member -> holdEverything(member, "b"));
        victim.call(member -> member.semaphore("c", 1).hold().index());
        assertThat(survivor.forgetDeadHolder("a/1")).isFalse();
        assertThat(survivor.forgetDeadHolders()).isEmpty();
        victim.die();
        eventually().until(() -> survivor.status().members().size() == 1);

        assertThat(survivor.forgetDeadHolder("other")).isFalse();
        assertThat(survivor.forgetDeadHolder("a/1")).isTrue();
        assertThat(survivor.forgetDeadHolder("a/1")).isFalse();
        assertThat(survivor.forgetDeadHolders()).containsExactly("b", "c");

        assertThat(survivor.status().locks()).isEmpty();
        assertThat(survivor.synchronizers()).isEqualTo(SynchronizerStatus.EMPTY);
        try (Hold lock = survivor.lock("a/1").hold();
                Hold writer = survivor.readWriteLock("a/1").writeLock().hold();
                Hold permit = survivor.semaphore("a/1", 1).hold()) {
            assertThat(List.of(lock, writer, permit)).noneMatch(Hold::previousHolderDied);
            assertThat(lock.fencingToken()).isGreaterThan(token);
        }
        assertThat(survivor.once("a/1")
                        .run(attempt -> assertThat(attempt.previousRunnerDied()).isFalse()))
                .isTrue();
        assertThat(survivor.forgetDeadHolder("a/1")).isFalse();
        assertThat(survivor.once("a/1").isDone()).isTrue();
    }

    @Test
    void aFollowerSucceedsADeadLeaderInALaterTerm() throws Exception {
        Conclave survivor = domain.open();
        Victim leader = domain.victim();
        long term = leader.call(DeathContract::lead);
        Candidacy follower = survivor.election("e").join();
        assertThat(follower.awaitLeadership(Duration.ofMillis(20))).isFalse();

        leader.die();

        assertThat(follower.awaitLeadership(PATIENCE)).isTrue();
        assertThat(follower.term()).isGreaterThan(term);
        assertThat(survivor.election("e").leader().orElseThrow().member()).isEqualTo(survivor.member());
    }

    @Test
    void anOnlookerSeesNoLeaderOnceTheOnlyCandidateHasDied() throws Exception {
        Conclave onlooker = domain.open();
        Victim leader = domain.victim();
        long term = leader.call(DeathContract::lead);
        assertThat(onlooker.election("e").leader().orElseThrow().term()).isEqualTo(term);
        leader.die();
        eventually().until(() -> onlooker.election("e").leader().isEmpty());
        assertThat(onlooker.status().members()).containsExactly(onlooker.member());
    }

    private static long lead(Conclave member) throws InterruptedException {
        Candidacy me = member.election("e").join();
        assertThat(me.awaitLeadership(PATIENCE)).isTrue();
        return me.term();
    }

    @Test
    void whatADeadMemberDecidedStands() throws Exception {
        Conclave survivor = domain.open();
        Victim victim = domain.victim();
        boolean won = victim.call(member ->
                member.consensus("c").propose(7) == 7 && !member.testAndSet("f").testAndSet());
        assertThat(won).isTrue();
        victim.die();
        assertThat(survivor.consensus("c").propose(8)).isEqualTo(7);
        assertThat(survivor.testAndSet("f").testAndSet()).isTrue();
    }

    @Test
    void aLeaseOutlivesItsHolderAndIsNotReclaimed() throws Exception {
        domain.assumeFixedTables();
        Duration hour = Duration.ofHours(1);
        Conclave survivor = domain.open(builder -> builder.names(1));
        Victim holder = domain.victim();
        long token = holder.call(member -> member.lease("job").tryAcquire(hour).orElseThrow());
        holder.die();
        assertThat(survivor.lease("job").tryAcquire(hour)).isEmpty();
        assertThatThrownBy(survivor.lock("other")::tryLock).isInstanceOf(DomainFullException.class);
        assertThat(survivor.lease("job").release(token)).isTrue();
        assertThat(survivor.lease("other").tryAcquire(hour)).isPresent();
    }

    @Test
    void aDeadHoldersRecordSurvivesAnyNumberOfOtherNames() throws Exception {
        domain.assumeFixedTables();
        Conclave survivor = domain.open(builder -> builder.names(2));
        Victim holder = domain.victim();
        long token = holder.call(member -> lock(member, "held"));
        holder.die();
        for (int i = 0; i < 20; i++) {
            FencedLock other = domain.open().lock("other-" + i);
            other.lock();
            other.unlock();
        }
        assertThat(survivor.status().locks())
                .singleElement()
                .satisfies(lock -> assertThat(lock.holder()).isEmpty());
        FencedLock lock = survivor.lock("held");
        assertThat(lock.tryLock()).isTrue();
        assertThat(lock.previousHolderDied()).isTrue();
        assertThat(lock.fencingToken()).isGreaterThan(token);
        lock.unlock();
        lock.lock();
        assertThat(lock.previousHolderDied()).isFalse();
        lock.unlock();
    }

    @Test
    void aDeadMembersSlotGoesToANewcomer() {
        domain.assumeFixedTables();
        Conclave survivor = domain.open(builder -> builder.members(2));
        Victim victim = domain.victim();
        assertThatThrownBy(domain::open).isInstanceOf(DomainFullException.class);
        victim.die();
        Conclave newcomer = domain.open();
        assertThat(survivor.status().members()).containsExactly(survivor.member(), newcomer.member());
    }
}
