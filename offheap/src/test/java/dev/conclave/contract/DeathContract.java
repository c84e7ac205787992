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
import dev.conclave.testing.Task;
import java.time.Duration;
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
