package dev.conclave.core.consensus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Violation;
import dev.conclave.core.register.HeapRegisters;
import dev.conclave.core.register.Registers;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValueSplitterTest {
    private static final String TWO_VALUES = "Two values passed";

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 3", "3, 4", "4, 4", "5, 5", "64, 13", "4096, 92"})
    void inputObliviousTakesTheLeastSizeThatThePaperAllows(int n, int size) {
        assertThat(ValueSplitter.inputOblivious(n).size()).isEqualTo(size);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2", "3, 3", "6, 3", "7, 4", "64, 5", "120, 5", "121, 6", "4096, 7", "2147483647, 13"})
    void permutingTakesTheLeastSizeWithAnOrderForEachValue(int m, int size) {
        assertThat(ValueSplitter.permuting(m).size()).isEqualTo(size);
    }

    @Test
    void aLoneCallerPassesWithinTheBoundsOfTheorems3And4() {
        for (int n = 1; n <= 4096; n++) {
            assertThat(soloWrites(ValueSplitter.inputOblivious(n), n)).isLessThanOrEqualTo(Math.sqrt(2 * n) + 2.5);
            double bound = n < 16 ? 4 : 2.1 * Math.log(n) / Math.log(Math.log(n));
            assertThat(soloWrites(ValueSplitter.permuting(n), n)).isLessThanOrEqualTo(bound);
        }
    }

    @Test
    void everyValueVisitsAllRegistersInAnOrderOfItsOwn() {
        PermutingSplitter splitter = new PermutingSplitter(720);
        assertThat(IntStream.rangeClosed(1, 720)
                        .mapToObj(value ->
                                Arrays.stream(splitter.orderOf(value)).boxed().toList()))
                .doesNotHaveDuplicates()
                .allSatisfy(order -> assertThat(order).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"12", "123", "112", "1122", "1112", "1234"})
    void inputObliviousPassesOneValueInEverySchedule(String values) {
        Explorer.exhaust(splitting(ValueSplitter.inputOblivious(values.length()), digits(values)));
    }

    @Test
    void permutingPassesOneOfAnyThreeValuesInEverySchedule() {
        for (int a = 1; a <= 6; a++) {
            for (int b = a; b <= 6; b++) {
                for (int c = b; c <= 6; c++) {
                    Explorer.exhaust(splitting(ValueSplitter.permuting(6), a, b, c));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 8, 16})
    void bothPassOneValueWhenWritesAreDelayed(int n) {
        int[] values = IntStream.range(0, n).map(i -> 1 + i % 3).toArray();
        Explorer.sample(splitting(ValueSplitter.inputOblivious(n), values), Scheduler.delayingWrites(2), 500);
        Explorer.sample(splitting(ValueSplitter.permuting(n), values), Scheduler.delayingWrites(2), 500);
    }

    @ParameterizedTest
    @ValueSource(strings = {"12", "112", "1122", "11122"})
    void theExplorerCatchesOneRegisterTooFew(String values) {
        ValueSplitter tooSmall = new InputObliviousSplitter(InputObliviousSplitter.sizeFor(values.length()) - 1);
        assertThatThrownBy(() -> Explorer.exhaust(splitting(tooSmall, digits(values))))
                .isInstanceOf(Violation.class)
                .hasMessageContaining(TWO_VALUES);
    }

    @Test
    void theExplorerCatchesAlgorithm1AsPrintedLeavingItsArray() {
        int k = InputObliviousSplitter.sizeFor(2);
        // The printed loop goes on while the last index written is at most k - 1.
        ValueSplitter printed = new InputObliviousSplitter(k + 1);
        assertThatThrownBy(() -> Explorer.exhaust(Scenario.of(k, 1, self -> printed.split(self, 0, 1) ? 1 : 0)))
                .isInstanceOf(Violation.class)
                .hasCauseInstanceOf(ArrayIndexOutOfBoundsException.class);
    }

    @Test
    void theExplorerCatchesAlgorithm2AsPrintedFailingAlone() {
        PermutingSplitter orders = new PermutingSplitter(6);
        ValueSplitter printed = new ValueSplitter() {
            @Override
            public int size() {
                return orders.size();
            }

            @Override
            public boolean split(Registers registers, int at, int value) {
                for (int register : orders.orderOf(value)) {
                    long found = registers.read(at + register);
                    if (found == 0) {
                        registers.write(at + register, value);
                    }
                    if (found != value) {
                        return false;
                    }
                }
                return true;
            }
        };
        Explorer.exhaust(alone(orders));
        assertThatThrownBy(() -> Explorer.exhaust(alone(printed))).isInstanceOf(Violation.class);
    }

    @Test
    void rejectsArgumentsOutOfRange() {
        Registers registers = new HeapRegisters(8);
        assertThatIllegalArgumentException().isThrownBy(() -> ValueSplitter.inputOblivious(0));
        assertThatIllegalArgumentException().isThrownBy(() -> ValueSplitter.permuting(0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ValueSplitter.inputOblivious(2).split(registers, 0, 0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ValueSplitter.permuting(6).split(registers, 0, 7))
                .withMessage("The value must be from 1 to 6, but is 7");
    }

    private static double soloWrites(ValueSplitter splitter, int value) {
        CountingRegisters registers = new CountingRegisters(splitter.size());
        assertThat(splitter.split(registers, 0, value)).isTrue();
        assertThat(registers.writes).isEqualTo(splitter.size());
        return registers.writes;
    }

    private static Scenario alone(ValueSplitter splitter) {
        return splitting(splitter, 1)
                .checking(ending -> assertThat(ending.results()).containsExactly(1L));
    }

    /** A crash is not scheduled: a splitter cannot tell it from a caller that takes its other steps last. */
    private static Scenario splitting(ValueSplitter splitter, int... values) {
        return Scenario.of(1 + splitter.size(), values.length, self -> {
                    int value = values[self.index()];
                    return splitter.split(self, 1, value) ? value : 0;
                })
                .checking(ending -> assertThat(ending.results().stream()
                                .filter(value -> value != 0)
                                .distinct())
                        .as(TWO_VALUES)
                        .hasSizeLessThan(2));
    }

    private static int[] digits(String values) {
        return values.chars().map(digit -> digit - '0').toArray();
    }
}
