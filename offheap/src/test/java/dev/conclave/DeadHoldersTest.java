package dev.conclave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.memory.Crash;
import dev.conclave.testing.Sandbox;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeadHoldersTest {
    @RegisterExtension
    final Sandbox sandbox = new Sandbox();

    private Conclave open() {
        return open(3, false);
    }

    private Conclave open(int names, boolean rejoin) {
        return sandbox.open(
                builder -> builder.engine("memory://" + sandbox.directory().getFileName())
                        .names(names)
                        .rejoin(rejoin));
    }

    /** Returns the last token. */
    private long dieHolding(String... locks) {
        Conclave victim = open();
        long token = 0;
        for (String name : locks) {
            assertThat(victim.lock(name).tryLock()).isTrue();
            token = victim.lock(name).fencingToken();
        }
        Crash.of(victim);
        return token;
    }

    @Test
    void forgettingMakesRoomInAFullDomainAndTokensStillRise() {
        Conclave member = open();
        long token = dieHolding("a", "b", "c");
        assertThatThrownBy(() -> member.lock("new").tryLock())
                .isInstanceOf(DomainFullException.class)
                .hasMessageContaining("forgetDeadHolders()");
        assertThat(member.forgetDeadHolder("unknown")).isFalse();

        assertThat(member.forgetDeadHolder("c")).isTrue();

        assertThat(member.forgetDeadHolder("c")).isFalse();
        assertThat(member.status().locks()).extracting(HeldLock::name).containsExactly("a", "b");
        for (String name : List.of("new", "c")) {
            FencedLock lock = member.lock(name);
            assertThat(lock.tryLock()).isTrue();
            assertThat(lock.previousHolderDied()).isFalse();
            assertThat(lock.fencingToken()).isGreaterThan(token);
            lock.unlock();
        }
    }

    @Test
    void aLiveHolderIsNeverForgottenEvenByItself() {
        Conclave member = open();
        dieHolding("a", "b", "taken-over");
        FencedLock held = member.lock("taken-over");
        assertThat(held.tryLock()).isTrue();

        assertThat(member.forgetDeadHolder("taken-over")).isFalse();
        assertThat(open().forgetDeadHolders()).containsExactly("a", "b");

        assertThat(member.status().locks()).singleElement().matches(lock -> lock.token() == held.fencingToken());
        held.unlock();
    }

    /** Leaves four entries that stay. */
    private void dieInEverySynchronizer(Conclave victim, String name) {
        assertThat(victim.readWriteLock(name).writeLock().tryLock()).isTrue();
        assertThat(victim.semaphore(name, 2).hold().index()).isZero();
        assertThat(victim.semaphore(name, 2).hold().index()).isOne();
        assertThatThrownBy(() -> victim.once(name).run(() -> Crash.of(victim))).isInstanceOf(ConclaveException.class);
    }

    @ParameterizedTest
    @CsvSource({"1, false", "1, true", "255, false"})
    void deadWritersPermitsAndRunnersAreForgottenByName(int length, boolean rejoin) {
        String name = "x".repeat(length);
        Conclave member = open(5, rejoin);
        dieInEverySynchronizer(open(5, false), name);
        long token = member.synchronizers().semaphores().get(0).held().get(0).token();
        assertThat(member.lock("last").tryLock()).isTrue();
        assertThatThrownBy(() -> member.lock("new").tryLock()).isInstanceOf(DomainFullException.class);
        assertThat(member.forgetDeadHolder("other")).isFalse();

        assertThat(member.forgetDeadHolder(name)).isTrue();

        assertThat(member.forgetDeadHolder(name)).isFalse();
        assertThat(member.synchronizers()).isEqualTo(SynchronizerStatus.EMPTY);
        try (Hold writer = member.readWriteLock(name).writeLock().hold();
                Permit permit = member.semaphore(name, 1).hold()) {
            assertThat(writer.previousHolderDied()).isFalse();
            assertThat(permit.previousHolderDied()).isFalse();
            assertThat(permit.fencingToken()).isGreaterThan(token);
            assertThat(member.once(name)
                            .run(attempt ->
                                    assertThat(attempt.previousRunnerDied()).isFalse()))
                    .isTrue();
        }
        member.lock("last").unlock();
    }

    @Test
    void forgettingAllLeavesWhatIsDoneOrHeldByTheLiving() {
        Conclave member = open(16, false);
        Conclave other = open(16, true);
        member.once("done").run(() -> {});
        try (Hold writer = member.readWriteLock("live").writeLock().hold();
                Permit permit = member.semaphore("live", 1).hold()) {
            member.once("live").run(() -> {
                SynchronizerStatus before = member.synchronizers();
                dieInEverySynchronizer(open(16, false), "dead");

                assertThat(other.forgetDeadHolders()).containsExactly("dead");
                assertThat(member.forgetDeadHolders()).isEmpty();

                assertThat(member.synchronizers()).isEqualTo(before);
            });
            assertThat(other.readWriteLock(writer.name()).readLock().tryLock()).isFalse();
            assertThat(other.semaphore(permit.name(), 1).tryHold(Duration.ZERO)).isEmpty();
        }
    }
}
