package dev.conclave.core.lock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.conclave.core.election.Backoff;
import dev.conclave.core.election.Contest;
import dev.conclave.core.election.Outcome;
import dev.conclave.core.election.TestAndSet;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Violation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ReusableLockTest {
    private static final int RUNS = Explorer.LONG ? 200_000 : 2_000;

    @ParameterizedTest(name = "{0} members, {1} tries each, {2} banks, {3} crashes")
    @CsvSource({"2,3,1,2", "2,3,2,2", "2,3,3,2", "3,1,2,1", "3,2,2,0"})
    void hasOneHolderInEverySchedule(int members, int tries, int banks, int crashes) {
        LockScenario lock = new LockScenario(members, tries, banks, Contest.behindDoorway(), Shortcut.NONE);
        assertThat(Explorer.exhaust(lock.withCrashes(crashes)).cutOff()).isZero();
        assertThat(lock.outcomes).contains(Outcome.LOST, Outcome.RECOVERED);
    }

    @Tag("long")
    @ParameterizedTest(name = "{0} members, {1} tries each, {2} banks, {3} crashes")
    @CsvSource({"3,2,2,1", "3,1,3,1", "3,2,3,0"})
    void hasOneHolderInEveryLongerSchedule(int members, int tries, int banks, int crashes) {
        hasOneHolderInEverySchedule(members, tries, banks, crashes);
    }

    @Test
    void hasOneHolderInEveryScheduleOfTheFastPath() {
        LockScenario lock = new LockScenario(2, 2, 2, Contest.combinedWithAtomicFallback(2, 1), Shortcut.NONE);
        Explorer.exhaust(lock.withCrashes(1));
        assertThat(lock.outcomes).contains(Outcome.FAST, Outcome.FALLBACK, Outcome.RECOVERED);
    }

    @ParameterizedTest(name = "{0} members of which {1} keep rounds, {2} tries each, {3} banks, {4} crashes")
    @CsvSource({"2,1,3,3,1", "2,1,4,3,0", "2,2,2,2,2"})
    void keptRoundsHaveOneHolderInEverySchedule(int members, int keepers, int tries, int banks, int crashes) {
        LockScenario lock =
                new LockScenario(members, tries, banks, Contest.behindDoorway(), Shortcut.NONE).withKeepers(keepers);

        assertThat(Explorer.exhaust(lock.withCrashes(crashes)).cutOff()).isZero();

        assertThat(lock.resumed).isTrue();
        assertThat(lock.outcomes).contains(Outcome.LOST, Outcome.RECOVERED);
    }

    @Tag("long")
    @ParameterizedTest(name = "{0} members of which {1} keep rounds, {2} tries each, {3} banks, {4} crashes")
    @CsvSource({"2,2,3,3,1", "2,2,3,2,2", "3,1,2,2,0"})
    void keptRoundsHaveOneHolderInEveryLongerSchedule(int members, int keepers, int tries, int banks, int crashes) {
        keptRoundsHaveOneHolderInEverySchedule(members, keepers, tries, banks, crashes);
    }

    @Test
    void keptRoundsHaveOneHolderUnderTheCombinedStrategy() {
        LockScenario lock = new LockScenario(4, 6, 3, TestAndSet.combined(4, 2), Shortcut.NONE).withKeepers(2);

        Explorer.sample(lock.withCrashes(2), Scheduler.delayingWrites(2), RUNS / 2);
        Explorer.sample(lock.withCrashes(2), Scheduler.stalling(20), RUNS / 2);

        assertThat(lock.resumed).isTrue();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "RESUMING.*")
    void eachShortcutInResumingGivesTwoHolders(Shortcut shortcut) {
        assertHasTwoHolders(new LockScenario(2, 2, 3, Contest.behindDoorway(), shortcut)
                .withKeepers(1)
                .withCrashes(0));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "NONE|RESUMING.*")
    void eachShortcutGivesTwoHolders(Shortcut shortcut) {
        assertHasTwoHolders(new LockScenario(3, 2, 2, Contest.behindDoorway(), shortcut).withCrashes(0));
    }

    private static void assertHasTwoHolders(Scenario planted) {
        Violation found = catchThrowableOfType(Violation.class, () -> Explorer.exhaust(planted));
        assertThat(found).hasMessageContaining("Two holders");
        assertThatThrownBy(() -> Explorer.replay(planted, found.schedule())).hasMessage(found.getMessage());
    }

    @Test
    void theCombinedStrategyHasOneHolderAndWinsByEveryPath() {
        LockScenario lock = new LockScenario(4, 4, 3, TestAndSet.combined(4, 2), Shortcut.NONE);
        Explorer.sample(lock.withCrashes(2), Scheduler.delayingWrites(2), RUNS);
        Explorer.sample(lock.withCrashes(2), Scheduler.stalling(20), RUNS / 2);
        assertThat(lock.outcomes).containsExactly(Outcome.values());
    }

    @Test
    void theOtherStrategiesHaveOneHolder() {
        for (TestAndSet bank : new TestAndSet[] {TestAndSet.waitFree(3), TestAndSet.obstructionFree(3, Backoff.NONE)}) {
            LockScenario lock = new LockScenario(3, 3, 3, bank, Shortcut.NONE);
            Explorer.sample(lock.withCrashes(2), Scheduler.delayingWrites(3), RUNS / 4);
            assertThat(lock.outcomes).containsExactly(Outcome.LOST, Outcome.FALLBACK, Outcome.RECOVERED);
        }
    }
}
