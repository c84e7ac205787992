package dev.conclave.core.consensus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.HeapRegisters;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The contract that both algorithms share. */
class AgreementTest {
    private static final Coin NO_COIN = bound -> {
        throw new AssertionError("A lone caller flipped a coin");
    };

    enum Algorithm {
        SOLO_FAST,
        RANDOMIZED;

        Agreement of(int n) {
            IntFunction<Agreement> factory = this == SOLO_FAST ? Agreement::soloFast : Agreement::randomized;
            return factory.apply(n);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 4, 1", "2, 5, 186", "8, 7, 1024", "64, 8, 10783", "65, 8, 12762", "4096, 10, 1279549"})
    void sizesNeverChangeBecauseFilesDependOnThem(int n, int soloFast, int randomized) {
        assertThat(Agreement.soloFast(n).size()).isEqualTo(soloFast);
        assertThat(Agreement.randomized(n).size()).isEqualTo(randomized);
    }

    @ParameterizedTest
    @EnumSource
    void aLoneCallerDecidesItsOwnValueWithoutCompareAndSwapOrCoin(Algorithm algorithm) {
        for (int n : new int[] {1, 2, 3, 17, 64}) {
            Agreement agreement = algorithm.of(n);
            for (int value = 1; value <= n; value++) {
                CountingRegisters registers = new CountingRegisters(agreement.size());
                assertThat(agreement.decision(registers, 0)).isEqualTo(Agreement.UNDECIDED);
                assertThat(agreement.propose(registers, 0, n, value, NO_COIN)).isEqualTo(value);
                assertThat(agreement.decision(registers, 0)).isEqualTo(value);
                assertThat(registers.swaps).isZero();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aLatecomerLearnsTheDecisionInOneRead(Algorithm algorithm) {
        Agreement agreement = algorithm.of(4096);
        HeapRegisters registers = new HeapRegisters(agreement.size());
        agreement.propose(registers, 0, 1, 4096, NO_COIN);

        CountingRegisters late = new CountingRegisters(registers);
        assertThat(agreement.propose(late, 0, 1, 7, NO_COIN)).isEqualTo(4096);
        assertThat(late.reads + late.writes + late.swaps).isOne();
    }

    @ParameterizedTest
    @EnumSource
    void zeroingTheRegistersResetsTheObject(Algorithm algorithm) {
        Agreement agreement = algorithm.of(8);
        HeapRegisters registers = new HeapRegisters(agreement.size());
        agreement.propose(registers, 0, 1, 3, NO_COIN);
        IntStream.range(0, agreement.size()).forEach(index -> registers.write(index, 0));
        assertThat(agreement.propose(registers, 0, 1, 6, NO_COIN)).isEqualTo(6);
    }

    @ParameterizedTest
    @EnumSource
    void moreCallersThanIdsAgreeWhileHalfOfThemCrash(Algorithm algorithm) {
        // Five is no power of two, so a mixture of bits can be a value that nobody may propose.
        Scenario scenario = Proposers.on(algorithm.of(5), Proposers.sharing(3, 2, 3, 5, 5, 2, 3, 3, 5), 4);
        int runs = Explorer.LONG ? 20_000 : 300;
        Explorer.sample(scenario, Scheduler.bursts(10), runs);
        Explorer.sample(scenario, Scheduler.delayingWrites(10), runs);
    }

    @ParameterizedTest
    @EnumSource
    void rejectsArgumentsOutOfRangeBeforeAnyStep(Algorithm algorithm) {
        assertThatIllegalArgumentException().isThrownBy(() -> algorithm.of(0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> algorithm.of(4097))
                .withMessage("The number of callers must be from 1 to 4096, but is 4097");
        Agreement agreement = algorithm.of(4);
        HeapRegisters none = new HeapRegisters(0);
        for (int stray : new int[] {-1, 0, 5}) {
            assertThatIllegalArgumentException().isThrownBy(() -> agreement.propose(none, 0, stray, 1, NO_COIN));
            assertThatIllegalArgumentException().isThrownBy(() -> agreement.propose(none, 0, 1, stray, NO_COIN));
        }
    }
}
