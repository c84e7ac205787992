package dev.conclave.core.explorer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ExplorerTest {
    private static final Scenario RACY_COUNTER = Scenario.of(1, 2, self -> {
                self.write(0, self.read(0) + 1);
                return 0;
            })
            .checking(end -> assertThat(end.memory().read(0)).as("the counter").isEqualTo(2));

    @Test
    void findsAShortestScheduleThatLosesAnUpdateAndReplaysIt() {
        Violation found = catchThrowableOfType(Violation.class, () -> Explorer.exhaust(RACY_COUNTER));
        assertThat(found.schedule()).isEqualTo("0 1 0 1");
        assertThat(found).hasMessageContaining("the counter").hasMessageContaining("0 1 0 1");
        assertThatThrownBy(() -> Explorer.replay(RACY_COUNTER, found.schedule()))
                .isInstanceOf(Violation.class);
        assertThat(Explorer.replay(RACY_COUNTER, "0 0 1 1").peek(0)).isEqualTo(2);
    }

    @Test
    void aRandomFailureReplaysWithItsCoinsAndCrashes() {
        Scenario scenario = Scenario.of(2, 2, self -> {
                    self.write(self.index(), self.roll(5));
                    return self.read(1 - self.index());
                })
                .withCrashes(1)
                .checking(end -> assertThat(end.crashed() == 1 && end.results().contains(4L))
                        .isFalse());
        Violation found =
                catchThrowableOfType(Violation.class, () -> Explorer.sample(scenario, Scheduler.uniform(), 10_000));
        assertThat(found.schedule()).contains("!", ":4");
        assertThatThrownBy(() -> Explorer.replay(scenario, found.schedule())).hasMessage(found.getMessage());
    }

    @Test
    void reachesEverySequentiallyConsistentOutcomeAndNoOther() {
        Set<List<Long>> outcomes = new HashSet<>();
        Explorer.exhaust(Scenario.of(2, 2, self -> {
                    self.write(self.index(), 1);
                    return self.read(1 - self.index());
                })
                .checking(end -> outcomes.add(end.results())));
        assertThat(outcomes).containsExactlyInAnyOrder(List.of(0L, 1L), List.of(1L, 0L), List.of(1L, 1L));
    }

    @Test
    void crashesAProcessBeforeEachOfItsSteps() {
        Set<Long> reached = new HashSet<>();
        Explorer.exhaust(Scenario.of(1, 1, self -> {
                    for (int i = 1; i <= 3; i++) {
                        self.write(0, i);
                    }
                    return 0;
                })
                .withCrashes(1)
                .checking(end -> reached.add(end.memory().read(0))));
        assertThat(reached).containsExactlyInAnyOrder(0L, 1L, 2L, 3L);
    }

    @Test
    void coversASpinLoopOfAnyLengthWithoutABound() {
        Scenario scenario =
                Scenario.of(1, List.of(self -> self.loop(0L, seen -> seen != 0, seen -> self.read(0)), self -> {
                    self.write(0, 7);
                    return 7;
                }));
        assertThat(Explorer.exhaust(scenario.checking(
                                end -> assertThat(end.results()).containsExactly(7L, 7L)))
                        .cutOff())
                .isZero();
    }
}
