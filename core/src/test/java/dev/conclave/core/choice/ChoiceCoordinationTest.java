package dev.conclave.core.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Violation;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.HeapRegisters;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these tests a word such as {@code BCA} is one caller, and gives the order in which it sees the cells. */
class ChoiceCoordinationTest {
    private static final String TWO_MARKS = "Two cells are marked";
    private static final int RUNS = Explorer.LONG ? 50_000 : 500;

    private final Coin coin = new SplittableRandom(Explorer.SEED)::nextInt;

    @ParameterizedTest
    @CsvSource({"2, 2", "2, 3", "3, 3", "4, 2"})
    void deterministicCallersAgreeInEveryScheduleFromEveryStart(int k, int callers) {
        // The first caller starts at A, since the ring is symmetric.
        for (int starts = 0; starts < Math.pow(k, callers - 1); starts++) {
            String[] orders = new String[callers];
            for (int caller = 0; caller < callers; caller++) {
                orders[caller] = rotation(k, starts * k / (int) Math.pow(k, caller) % k);
            }
            Explorer.exhaust(choosing(ChoiceCoordination::deterministic, orders).withCrashes(callers - 1));
        }
    }

    @ParameterizedTest
    @CsvSource({"AB BA, 16", "AB AB, 16", "AB BA BA, 8", "ABC BCA, 14", "ABC CBA, 14", "ABCD DBAC, 14"})
    void randomizedCallersAgreeInEveryBoundedScheduleAndAnyOrder(String orders, int steps) {
        Scenario scenario = choosing(k -> ChoiceCoordination.randomized(k, 2), orders.split(" ", -1));
        Explorer.exhaust(scenario.withCrashes(1), Explorer.LONG ? steps + 3 : steps);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 8})
    void manyCallersAgreeWhileHalfOfThemCrash(int k) {
        String[] orders =
                IntStream.range(0, 8).mapToObj(i -> rotation(k, i * 5 % k)).toArray(String[]::new);
        for (Scheduler scheduler : new Scheduler[] {Scheduler.uniform(), Scheduler.delayingWrites(2)}) {
            Explorer.sample(choosing(ChoiceCoordination::deterministic, orders).withCrashes(4), scheduler, RUNS);
            Explorer.sample(
                    choosing(size -> ChoiceCoordination.randomized(size, 2), orders)
                            .withCrashes(4),
                    scheduler,
                    RUNS);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void theChoiceCanBeReadAndLatecomersFollowIt(int k) {
        for (ChoiceCoordination choice :
                new ChoiceCoordination[] {ChoiceCoordination.deterministic(k), ChoiceCoordination.randomized(k, 256)}) {
            HeapRegisters registers = new HeapRegisters(3 + k);
            assertThat(choice.chosen(registers, 3)).isEqualTo(ChoiceCoordination.NONE);
            int chosen = choice.choose(registers, 3, k - 1, 100, coin);
            assertThat(choice.chosen(registers, 3)).isEqualTo(chosen);
            for (int first = 0; first < k; first++) {
                assertThat(choice.choose(registers, 3, first, first + 1, coin)).isEqualTo(chosen);
            }
        }
    }

    @Test
    void aLoneRandomizedCallerTakesOneLap() {
        Scenario alone = choosing(k -> ChoiceCoordination.randomized(k, 2), rotation(16, 0));
        // A visit that changes a cell is a read and a compare-and-swap.
        Explorer.sample(
                alone, Scheduler.uniform(), 20, run -> assertThat(run.steps(0)).isEqualTo(2 * 16));
    }

    @Test
    void largeGroupsBreakTiesInFarFewerSteps() {
        assertThat(meanStepsInLockStep(256)).isLessThan(meanStepsInLockStep(2) / 3);
    }

    @Test
    void theExplorerCatchesComparingWithThePreviousCellOnly() {
        Explorer.exhaust(choosing(PreviousCellOnly::new, "AB", "BA"), 14);
        assertCaught(choosing(PreviousCellOnly::new, "ABC", "BCA"));
    }

    @Test
    void theExplorerCatchesCallersWithDifferentSetsEvenWithoutARace() {
        Scenario oneAfterTheOther = Scenario.of(3, 1, self -> {
            ChoiceCoordination.randomized(3, 2).choose(new View(self, "ABC"), 0, 0, 1, self);
            return ChoiceCoordination.randomized(2, 2).choose(new View(self, "AB"), 0, 0, 2, self);
        });
        assertThatThrownBy(() -> Explorer.exhaust(oneAfterTheOther, 30))
                .isInstanceOf(Violation.class)
                .hasMessageContaining(TWO_MARKS);
    }

    @Test
    void theExplorerCatchesDeterministicCallersThatShareAnId() {
        ChoiceCoordination choice = ChoiceCoordination.deterministic(2);
        assertCaught(Scenario.of(2, 2, self -> choice.choose(new View(self, "AB"), 0, self.index(), 1, self)));
    }

    @Test
    void rejectsArgumentsOutOfRange() {
        HeapRegisters registers = new HeapRegisters(2);
        ChoiceCoordination choice = ChoiceCoordination.deterministic(2);
        assertThatIllegalArgumentException().isThrownBy(() -> ChoiceCoordination.deterministic(0));
        assertThatIllegalArgumentException().isThrownBy(() -> ChoiceCoordination.randomized(2, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> choice.choose(registers, 0, -1, 1, coin));
        assertThatIllegalArgumentException().isThrownBy(() -> choice.choose(registers, 0, 2, 1, coin));
        assertThatIllegalArgumentException().isThrownBy(() -> choice.choose(registers, 0, 0, 0, coin));
    }

    private static void assertCaught(Scenario scenario) {
        assertThatThrownBy(() -> Explorer.exhaust(scenario, 16))
                .isInstanceOf(Violation.class)
                .hasMessageContaining(TWO_MARKS);
    }

    private static double meanStepsInLockStep(int groupSize) {
        IntSummaryStatistics steps = new IntSummaryStatistics();
        Scenario pair = choosing(k -> ChoiceCoordination.randomized(k, groupSize), rotation(16, 0), rotation(16, 8));
        Explorer.sample(pair, Scheduler.roundRobin(), 50, run -> steps.accept(run.steps(0)));
        return steps.getAverage();
    }

    private static String rotation(int k, int first) {
        String cells = "ABCDEFGHIJKLMNOP".substring(0, k);
        return cells.substring(first) + cells.substring(0, first);
    }

    private static Scenario choosing(IntFunction<ChoiceCoordination> protocol, String... orders) {
        ChoiceCoordination choice = protocol.apply(orders[0].length());
        return Scenario.of(choice.size(), orders.length, self -> {
                    View view = new View(self, orders[self.index()]);
                    return view.cell(choice.choose(view, 0, 0, self.index() + 1, self));
                })
                .checking(ending -> {
                    long marked = choice.chosen(ending.memory(), 0);
                    if (ending.results().stream().anyMatch(result -> result != marked)) {
                        throw new AssertionError("Cell " + marked + " is marked, but they chose " + ending.results());
                    }
                });
    }

    /** One caller's numbering of the cells. It checks each write, as a bounded search sees few runs to their end. */
    private record View(Actor self, String order) implements CasRegisters {
        int cell(int index) {
            return order.charAt(index) - 'A';
        }

        @Override
        public long read(int index) {
            return self.read(cell(index));
        }

        @Override
        public void write(int index, long value) {
            throw new AssertionError("A visit must be atomic");
        }

        @Override
        public boolean compareAndSet(int index, long expected, long value) {
            return self.atomically(memory -> swap(memory, cell(index), expected, value)) != 0;
        }

        private static long swap(long[] memory, int cell, long expected, long value) {
            if (memory[cell] != expected) {
                return 0;
            }
            if (value == ChoiceCoordination.MARK
                    && Arrays.stream(memory).anyMatch(found -> found == ChoiceCoordination.MARK)) {
                throw new AssertionError(TWO_MARKS);
            }
            memory[cell] = value;
            return 1;
        }
    }

    /** The paper's rule for two cells, applied to more. */
    private static final class PreviousCellOnly extends Ring {
        PreviousCellOnly(int k) {
            super(k);
        }

        @Override
        Visitor newVisitor(int id, Coin coin) {
            return new Visitor() {
                private long previous;

                @Override
                public long replacementFor(int cell, long found) {
                    if (found < previous) {
                        return MARK;
                    }
                    return found == previous ? (found + 1) / 2 * 2 + 1 + coin.roll(2) : found;
                }

                @Override
                public void visited(int cell, long left) {
                    previous = left;
                }
            };
        }
    }
}
