package dev.conclave.core.consensus;

import static dev.conclave.core.consensus.Proposers.ARBITRARY_COIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.consensus.Proposers.Caller;
import dev.conclave.core.consensus.Proposers.Protocol;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Run;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Step;
import dev.conclave.core.explorer.Violation;
import dev.conclave.core.register.CasRegisters;
import dev.conclave.core.register.Coin;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RandomizedConsensusTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void twoCallersAgreeOnABitInEveryScheduleWhateverTheCoinShows(int rounds) {
        Explorer.exhaust(binary(rounds, Proposers.of(1, 2), 1));
    }

    @Test
    void threeCallersAgreeOnABitInEveryScheduleWhateverTheCoinShows() {
        Explorer.exhaust(binary(Explorer.LONG ? 2 : 1, Proposers.of(1, 1, 2), 2));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aUnanimousBitIsDecided(int value) {
        Explorer.exhaust(binary(1, Proposers.of(value, value, value), 2));
    }

    @Test
    void twoCallersAgreeOnOneOfTheirValuesInEverySchedule() {
        Agreement agreement = new BitwiseConsensus(4, new BinaryConsensus(1, ARBITRARY_COIN));
        for (int a = 1; a <= 4; a++) {
            for (int b = a; b <= 4; b++) {
                Explorer.exhaust(Proposers.on(agreement, Proposers.of(a, b), 1));
            }
        }
    }

    @Test
    void aSuccessorWithAnotherValueAgreesInEverySchedule() {
        Agreement agreement = new BitwiseConsensus(4, new BinaryConsensus(Explorer.LONG ? 1 : 0, ARBITRARY_COIN));
        Explorer.exhaust(Proposers.on(agreement, Proposers.sharing(2, 1, 4, 2), 2));
        Explorer.exhaust(Proposers.on(agreement, Proposers.sharing(1, 1, 4, 2), 2));
        Explorer.exhaust(binary(2, Proposers.sharing(2, 1, 2, 2), 1));
    }

    @Test
    void theLastResortIsReachedAndSafeWhenTheBoundIsLow() {
        Agreement agreement = new BitwiseConsensus(3, new BinaryConsensus(1, SharedCoin.weighted(3)));
        AtomicInteger swaps = new AtomicInteger();
        Scheduler bursts = Scheduler.bursts(5);
        Scheduler watching = (run, random) -> {
            int process = bursts.next(run, random);
            swaps.addAndGet(run.poised(process).kind() == Step.Kind.CAS ? 1 : 0);
            return process;
        };
        Explorer.sample(Proposers.on(agreement, Proposers.sharing(3, 1, 2, 3, 2, 3), 2), watching, 200);
        assertThat(swaps).hasValueGreaterThan(50);
    }

    @ParameterizedTest
    @CsvSource({"2, 2, 100000", "4, 4, 300", "64, 3, 5"})
    void contendedRunsFlipTheSharedCoinAndNeverReachTheLastResort(int n, int callers, int runs) {
        Agreement agreement = Agreement.randomized(n);
        Scenario scenario = Proposers.on(
                agreement, Proposers.of(IntStream.rangeClosed(1, callers).toArray()), 0);
        Contention contention = new Contention(n);

        Explorer.sample(scenario, contention, runs, contention::finish);

        assertThat(contention.runsThatFlipped).isEqualTo(runs);
        assertThat(contention.swaps).isZero();
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"4, 4, 20000", "16, 8, 500", "64, 6, 100"})
    void largerContendedRunsNeverReachTheLastResort(int n, int callers, int runs) {
        contendedRunsFlipTheSharedCoinAndNeverReachTheLastResort(n, callers, runs);
    }

    @Test
    void theExplorerCatchesFlippingWithoutTheGuard() {
        assertThatThrownBy(() ->
                        Explorer.exhaust(Proposers.on(7, RandomizedConsensusTest::unguarded, Proposers.of(1, 2), 0)))
                .isInstanceOf(Violation.class)
                .hasMessageContaining("Agreement is broken");
    }

    @Test
    void theExplorerCatchesALastResortThatIsAPlainWrite() {
        BinaryConsensus binary = new BinaryConsensus(1, ARBITRARY_COIN);
        Protocol broken = (registers, at, id, value, coin) ->
                1 + binary.propose(new WritingInsteadOfSwapping(registers), at, id, value - 1, coin);
        assertThatThrownBy(() -> Explorer.exhaust(Proposers.on(binary.size(), broken, Proposers.of(1, 2), 0)))
                .isInstanceOf(Violation.class)
                .hasMessageContaining("Agreement is broken");
    }

    private static Scenario binary(int rounds, List<Caller> callers, int crashes) {
        BinaryConsensus binary = new BinaryConsensus(rounds, ARBITRARY_COIN);
        Protocol protocol = (registers, at, id, value, coin) -> 1 + binary.propose(registers, at, id, value - 1, coin);
        return Proposers.on(binary.size(), protocol, callers, crashes);
    }

    /** Two rounds on the values 1 and 2, in which every caller that does not decide flips. */
    private static int unguarded(CasRegisters registers, int at, int id, int proposed, Coin coin) {
        int value = proposed;
        for (int round = at + 1; round <= at + 4; round += 3) {
            registers.write(round + value, 1);
            long proposal = registers.read(round);
            if (proposal == 0) {
                registers.write(round, value);
            } else {
                value = (int) proposal;
            }
            if (registers.read(round + 3 - value) == 0) {
                return value;
            }
            value = coin.flip() ? 1 : 2;
        }
        registers.compareAndSet(at, 0, value);
        return (int) registers.read(at);
    }

    private record WritingInsteadOfSwapping(CasRegisters registers) implements CasRegisters {
        @Override
        public long read(int index) {
            return registers.read(index);
        }

        @Override
        public void write(int index, long value) {
            registers.write(index, value);
        }

        @Override
        public boolean compareAndSet(int index, long expected, long value) {
            registers.write(index, value);
            return true;
        }
    }

    /**
     * Keeps callers in lock step until they flip, which is how a round fails. Inside a coin it runs them in random
     * bursts, and lets nobody go on before all have left, so that they meet again in the next round.
     */
    private static final class Contention implements Scheduler {
        private final int roundSize;
        private final Scheduler bursts;
        private final Scheduler lockStep = Scheduler.roundRobin();
        private boolean flipped;
        private int runsThatFlipped;
        private int swaps;

        Contention(int n) {
            roundSize = 5 + n;
            bursts = Scheduler.bursts(n * n * 50);
        }

        @Override
        public int next(Run run, RandomGenerator random) {
            int process = flipped ? bursts.next(run, random) : lockStep.next(run, random);
            if (flipped && !isInCoin(run, process)) {
                process = IntStream.range(0, run.processes())
                        .filter(other -> isInCoin(run, other))
                        .findFirst()
                        .orElseGet(() -> lockStep.next(run, random));
            }
            Step.Kind kind = run.poised(process).kind();
            flipped |= kind == Step.Kind.ROLL;
            swaps += kind == Step.Kind.CAS ? 1 : 0;
            return process;
        }

        void finish(Run run) {
            runsThatFlipped += flipped ? 1 : 0;
            flipped = false;
        }

        private boolean isInCoin(Run run, int process) {
            if (!run.canMove(process)) {
                return false;
            }
            Step step = run.poised(process);
            int inStage = (step.index() - Proposers.OBJECT - 1) % (3 + BinaryConsensus.DEFAULT_ROUNDS * roundSize);
            return step.kind() == Step.Kind.ROLL || (inStage - 3) % roundSize >= 5;
        }
    }
}
