package dev.conclave.offheap.names;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Violation;
import dev.conclave.offheap.names.NameTableScenario.Flaw;
import dev.conclave.offheap.names.NameTableScenario.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NameTableTest {
    private static final int RUNS = Explorer.LONG ? 300_000 : 4_000;

    @ParameterizedTest(name = "{0} entries; one member uses {1}, another {2}")
    @CsvSource({"1,ab,ba", "1,aa,bb", "2,a,a", "2,ab,a"})
    void keepsItsPromisesInEveryScheduleOfTwoMembers(int entries, String first, String second) {
        Explorer.exhaust(new NameTableScenario(entries, Flaw.NONE, 1, new Script(0, first), new Script(1, second))
                .withCrashes(1));
    }

    @Test
    void keepsItsPromisesWhenThreeMembersCrowdTwoEntries() {
        sample(crowd(Flaw.NONE), 2);
    }

    @Test
    void keepsItsPromisesWhenSiblingThreadsHaveStaleHandles() {
        sample(siblings(Flaw.NONE), 0);
    }

    @ParameterizedTest
    @CsvSource({
        // A user that the reclaimer has missed either loses its entry, or takes a token after the floor was raised.
        "NO_CHECK_AFTER_PINNING,taken from its user|token went back",
        "NO_PIN_SCAN_AFTER_MARKING,taken from its user|token went back",
        "NO_TOKEN_FLOOR,token went back",
        "NO_LOOK_FOR_RIVALS,two entries",
        "NO_CARE_FOR_DEAD_OWNERS,record was lost"
    })
    void eachBrokenRuleIsCaught(Flaw flaw, String complaint) {
        assertThatThrownBy(() -> sample(crowd(flaw), 2))
                .isInstanceOf(Violation.class)
                .hasMessageFindingMatch(complaint);
    }

    @Test
    void aLocalLockPerNameLetsAThreadEraseItsSiblingsPin() {
        assertThatThrownBy(() -> sample(siblings(Flaw.LOCAL_LOCK_BY_NAME), 0))
                .isInstanceOf(Violation.class)
                .hasMessageContaining("taken from its user");
    }

    private static NameTableScenario crowd(Flaw flaw) {
        return new NameTableScenario(2, flaw, 0, new Script(0, "abca"), new Script(1, "acba"), new Script(2, "baac"));
    }

    private static NameTableScenario siblings(Flaw flaw) {
        return new NameTableScenario(1, flaw, 0, new Script(0, "aaaa"), new Script(0, "bbbb"), new Script(1, "cccc"));
    }

    private static void sample(NameTableScenario scenario, int crashes) {
        Explorer.sample(scenario.withCrashes(crashes), Scheduler.delayingWrites(4), RUNS);
        Explorer.sample(scenario.withCrashes(crashes), Scheduler.bursts(8), RUNS);
    }
}
