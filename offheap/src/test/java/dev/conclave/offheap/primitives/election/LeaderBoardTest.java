package dev.conclave.offheap.primitives.election;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.DomainSettings;
import dev.conclave.Strategy;
import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Violation;
import dev.conclave.core.lock.Roster;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.primitives.election.LeaderBoard.Reign;
import org.junit.jupiter.api.Test;

/**
 * Two candidates campaign, lead and resign twice; process 2 takes slot 0 if its member dies. The lock is atomic here.
 */
class LeaderBoardTest {
    private static final NameEntry LAYOUT =
            new DomainLayout(new DomainSettings(2, 1, 0, 0, Strategy.COMBINED, 1)).nameEntry();

    // The test's own registers lie where the entry's name would.
    private static final int LOCKED_BY = 0;
    private static final int TOKEN = 1;
    private static final int LEADING = 2;
    private static final int DEATHS = 3;

    @Test
    void thereIsNeverASecondLeader() {
        Explorer.exhaust(scenario(true));
    }

    @Test
    void proclaimingWithoutASecondLookGivesTwoLeaders() {
        assertThatThrownBy(() -> Explorer.exhaust(scenario(false)))
                .isInstanceOf(Violation.class)
                .hasMessageContaining("Two leaders");
    }

    private static Scenario scenario(boolean looksAgain) {
        return Scenario.of(LAYOUT.size(), 3, self -> campaign(self, looksAgain)).withCrashes(1, (process, memory) -> {
            memory[DEATHS + process % 2]++;
            for (int mine : new int[] {LOCKED_BY, LEADING}) {
                memory[mine] = memory[mine] == process + 1 ? 0 : memory[mine];
            }
        });
    }

    private static long campaign(Actor self, boolean looksAgain) {
        int slot = self.index() % 2;
        Roster roster = new Roster() {
            @Override
            public int slotsUsed() {
                return 2;
            }

            @Override
            public boolean isPresent(int other, long incarnation) {
                return self.read(DEATHS + other) < incarnation;
            }
        };
        LeaderBoard board = new LeaderBoard(self, LAYOUT, roster, 0);
        int deathsBefore = self.index() / 2;
        self.when(memory -> memory[DEATHS + slot] == deathsBefore, memory -> 0);
        board.enrol(slot, deathsBefore + 1);
        return self.loop(2, left -> left == 0, left -> {
            if (isVacant(self, board)) {
                tryToLead(self, board, slot, looksAgain);
            }
            return left - 1;
        });
    }

    private static boolean isVacant(Actor self, LeaderBoard board) {
        return 1
                == self.summarize(() -> {
                    Reign reign = board.reign();
                    return reign == null ? 1 : 0;
                });
    }

    private static void tryToLead(Actor self, LeaderBoard board, int slot, boolean looksAgain) {
        long term = self.when(memory -> memory[LOCKED_BY] == 0, memory -> {
            memory[LOCKED_BY] = self.index() + 1L;
            return ++memory[TOKEN];
        });
        boolean elected = !looksAgain || isVacant(self, board);
        if (elected) {
            board.proclaim(slot, term, 0);
            self.atomically(memory -> {
                if (memory[LEADING] != 0) {
                    throw new AssertionError("Two leaders");
                }
                memory[LEADING] = self.index() + 1L;
                return 0;
            });
        }
        self.write(LOCKED_BY, 0);
        if (elected) {
            self.write(LEADING, 0);
            board.resign(slot, term);
        }
    }
}
