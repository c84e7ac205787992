package dev.conclave.core.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Run;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.register.HeapRegisters;
import dev.conclave.core.register.Registers;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TestAndSetTest {
    private static final List<Outcome> OUTCOMES = List.of(Outcome.values());

    private final Set<Outcome> seen = EnumSet.noneOf(Outcome.class);

    /** One winner, who began before any loser returned, as linearizability demands. Then clearing leaves only zeros. */
    private Scenario contest(int n, TestAndSet object) {
        int someoneLost = object.size();
        return Scenario.of(object.size() + 1, n, self -> {
                    boolean late = self.read(someoneLost) != 0;
                    Outcome outcome = OUTCOMES.get((int)
                            self.summarize(() -> OUTCOMES.indexOf(object.testAndSet(self, 0, self.index() + 1, self))));
                    if (outcome == Outcome.LOST) {
                        self.write(someoneLost, 1);
                    } else if (late) {
                        throw new AssertionError("A caller won although another had lost before it began");
                    }
                    return OUTCOMES.indexOf(outcome);
                })
                .checking(end -> {
                    List<Outcome> outcomes = end.results().stream()
                            .map(result -> OUTCOMES.get(result.intValue()))
                            .toList();
                    seen.addAll(outcomes);
                    assertThat(outcomes.stream()
                                    .filter(outcome -> outcome != Outcome.LOST)
                                    .count())
                            .as("winners")
                            .isBetween(end.crashed() == 0 ? 1L : 0L, 1L);
                    assertClears(object, end.memory());
                });
    }

    private static void assertClears(TestAndSet object, Registers memory) {
        object.clear(memory, 0);
        assertThat(IntStream.range(0, object.size())
                        .filter(i -> memory.read(i) != 0)
                        .count())
                .as("dirty registers")
                .isZero();
    }

    @Test
    void twoCallersGetOneWinnerThroughTheRealFallback() {
        TestAndSet object = Contest.combined(2, 1, Contest.algorithmOne(2));
        Explorer.exhaust(contest(2, object));
        assertThat(seen).containsExactly(Outcome.LOST, Outcome.FAST, Outcome.FALLBACK);
    }

    @Test
    @Tag("long")
    void twoCallersGetOneWinnerBehindTheDoorway() {
        assertThat(Explorer.exhaust(contest(2, new Doorway(2, Contest.algorithmOne(2)))
                                .withCrashes(1))
                        .cutOff())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void threeCallersGetOneWinnerThroughTheChain(int chainLength) {
        Explorer.exhaust(
                contest(3, Contest.combinedWithAtomicFallback(3, chainLength)).withCrashes(1));
        assertThat(seen).contains(Outcome.FAST, Outcome.FALLBACK);
        assertThat(seen.contains(Outcome.CHAIN)).isEqualTo(chainLength > 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aSmallChainRunsTheWaitFreeFallback(int chainLength) {
        for (Scheduler scheduler : List.of(Scheduler.stalling(12), Scheduler.delayingWrites(2))) {
            Explorer.sample(
                    contest(3, TestAndSet.combined(3, chainLength)).withCrashes(1),
                    thenBursts(scheduler),
                    Explorer.LONG ? 100_000 : 3_000);
        }
        assertThat(seen).contains(Outcome.FAST, Outcome.FALLBACK);
    }

    /** The fallback idles for thousands of steps, among which fine interleaving would only cost time. */
    private static Scheduler thenBursts(Scheduler first) {
        Scheduler bursts = Scheduler.bursts(50);
        return (run, random) -> (run.steps(run.lastMoved()) < 30 ? first : bursts).next(run, random);
    }

    static Stream<Named<TestAndSet>> strategies() {
        return Stream.of(
                Named.of("combined", TestAndSet.combined(8, 4)),
                Named.of("wait-free", TestAndSet.waitFree(8)),
                Named.of("obstruction-free", TestAndSet.obstructionFree(8, Backoff.NONE)));
    }

    @ParameterizedTest
    @MethodSource("strategies")
    void eightCallersGetOneWinnerWhateverCrashes(TestAndSet object) {
        Scheduler longBursts = Scheduler.bursts(400);
        for (Scheduler opening : List.of(Scheduler.uniform(), Scheduler.roundRobin(), Scheduler.delayingWrites(2))) {
            Scheduler scheduler =
                    (run, random) -> (run.steps(run.lastMoved()) < 40 ? opening : longBursts).next(run, random);
            Explorer.sample(contest(8, object).withCrashes(2), scheduler, Explorer.LONG ? 5_000 : 40);
        }
        assertThat(seen).hasSizeGreaterThan(1);
    }

    @Test
    void aClearThatCrashedIsFinishedByTheNext() {
        TestAndSet object = TestAndSet.combined(3, 2);
        int returned = object.size();
        Scenario scenario = Scenario.of(object.size() + 1, 4, self -> {
                    if (self.index() == 3) {
                        self.when(memory -> memory[returned] == 3, memory -> 0);
                        object.clear(self, 0);
                        return 0;
                    }
                    Outcome outcome = object.testAndSet(self, 0, self.index() + 1, self);
                    self.atomically(memory -> ++memory[returned]);
                    seen.add(outcome);
                    return 0;
                })
                .withCrashes(1)
                .checking(end -> assertClears(object, end.memory()));
        Explorer.sample(scenario, thenBursts(Scheduler.stalling(12)), 3_000);
        assertThat(seen).contains(Outcome.CHAIN, Outcome.FALLBACK);
    }

    @Test
    void aLoneCallerWinsOnTheFastPathInSevenStepsAtAnySize() {
        for (int n : new int[] {1, 64, 4096}) {
            TestAndSet object = TestAndSet.combined(n, 4);
            Run run = Explorer.replay(
                    Scenario.of(object.size(), 1, self -> OUTCOMES.indexOf(object.testAndSet(self, 0, n, self))),
                    "0 ".repeat(7));
            assertThat(run.results()).containsExactly((long) OUTCOMES.indexOf(Outcome.FAST));
        }
    }

    @Test
    void refusesSizesOutOfRange() {
        assertThatIllegalArgumentException().isThrownBy(() -> TestAndSet.waitFree(0));
        assertThatIllegalArgumentException().isThrownBy(() -> TestAndSet.combined(TestAndSet.MAX_CALLERS + 1, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> TestAndSet.combined(2, 0));
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 0, 3})
    void anIdOutOfRangeIsRefusedAndLeavesTheObjectOpen(int id) {
        for (TestAndSet object : List.of(
                TestAndSet.combined(2, 2), TestAndSet.waitFree(2), TestAndSet.obstructionFree(2, Backoff.NONE))) {
            Registers registers = new HeapRegisters(object.size());
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> object.testAndSet(registers, 0, id, bound -> 0))
                    .withMessage("The id must be from 1 to 2, but is " + id);
            assertThat(object.testAndSet(registers, 0, 2, bound -> 0)).isNotEqualTo(Outcome.LOST);
        }
    }
}
