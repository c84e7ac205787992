package dev.conclave.offheap.primitives.once;

import static dev.conclave.offheap.primitives.TableModel.INSIDE;
import static dev.conclave.offheap.primitives.TableModel.LAYOUT;
import static dev.conclave.offheap.primitives.TableModel.NOTE;
import static dev.conclave.offheap.primitives.TableModel.require;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scenario.Program;
import dev.conclave.core.explorer.Violation;
import dev.conclave.offheap.format.Mark;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.primitives.TableModel;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Callers whose tasks may throw, while one crashes and the entry is reclaimed. */
class OnceProtocolTest {
    enum Flaw {
        NONE,
        NO_LOOK_UNDER_THE_LOCK,
        NO_MARK_BEFORE_THE_TASK,
        A_THROW_FORGETS_A_DEATH
    }

    // What NOTE says of the work.
    private static final long HALF_DONE = 1;
    private static final long SUCCEEDED = 2;

    @Test
    void keepsItsPromisesInEveryScheduleOfThreeMembers() {
        Explorer.exhaust(scenario(Flaw.NONE));
    }

    @ParameterizedTest
    @CsvSource({
        "NO_LOOK_UNDER_THE_LOCK,ran again",
        "NO_MARK_BEFORE_THE_TASK,was not told|ran again",
        "A_THROW_FORGETS_A_DEATH,was not told|ran again"
    })
    void eachBrokenRuleIsCaught(Flaw flaw, String complaint) {
        assertThatThrownBy(() -> Explorer.exhaust(scenario(flaw)))
                .isInstanceOf(Violation.class)
                .hasMessageFindingMatch(complaint);
    }

    private static Scenario scenario(Flaw flaw) {
        Program caller = self -> {
            TableModel.forgetting(self, () -> call(self, flaw));
            return 0;
        };
        return TableModel.scenario(1, Collections.nCopies(3, caller), 0);
    }

    private static void call(Actor self, Flaw flaw) {
        OnceProtocol protocol = new OnceProtocol(self, LAYOUT, TableModel.id(self.index()));
        Entry entry = TableModel.open(self, 0);
        if (protocol.isDone(entry)) {
            require(self.read(NOTE) == SUCCEEDED, "It was done before any task had succeeded");
            return;
        }
        TableModel.locked(
                self,
                entry,
                () -> TableModel.forgetting(self, () -> {
                    long before = flaw == Flaw.NO_MARK_BEFORE_THE_TASK ? protocol.mark(entry) : protocol.begin(entry);
                    if (before != OnceProtocol.DONE || flaw == Flaw.NO_LOOK_UNDER_THE_LOCK) {
                        boolean succeeded = task(self, before != Mark.NONE && before != OnceProtocol.DONE);
                        protocol.end(entry, flaw == Flaw.A_THROW_FORGETS_A_DEATH ? Mark.NONE : before, succeeded);
                    }
                }));
    }

    /** A task that throws leaves the work as it found it. */
    private static boolean task(Actor self, boolean toldOfDeath) {
        long found = self.atomically(memory -> {
            require(memory[INSIDE] + memory[INSIDE + 1] + memory[INSIDE + 2] == 0, "Two tasks ran at once");
            require(toldOfDeath || memory[NOTE] != SUCCEEDED, "A task ran again after one had succeeded");
            require(toldOfDeath || memory[NOTE] != HALF_DONE, "A runner was not told of a death");
            require(!toldOfDeath || TableModel.hasAnyDied(memory), "A runner was told of a death that did not happen");
            long note = memory[NOTE];
            memory[INSIDE + self.index()] = 1;
            memory[NOTE] = HALF_DONE;
            return note;
        });
        boolean succeeds = self.roll(2) == 1;
        self.atomically(memory -> {
            memory[INSIDE + self.index()] = 0;
            memory[NOTE] = succeeds ? SUCCEEDED : found;
            return 0;
        });
        return succeeds;
    }
}
