package dev.conclave.core.consensus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Run;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Step;
import dev.conclave.core.register.Coin;
import dev.conclave.core.register.HeapRegisters;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedCoinTest {
    private final Coin coin = new SplittableRandom(Explorer.SEED)::nextInt;

    @Test
    void theParametersMeetThePremisesOfTheorem59ForEveryN() {
        for (int n = 1; n <= 4096; n++) {
            WeightedVoting voting = new WeightedVoting(n);
            double growth = voting.growth;
            double g = 1 + (voting.batch + 3) / voting.share;
            assertThat(Math.pow(g, (growth - 1) / 2))
                    .as("(23) at n = %d", n)
                    .isLessThanOrEqualTo(Math.sqrt(voting.share / (n * growth)) / 2);
            assertThat(Math.pow(g, growth))
                    .as("(24) at n = %d", n)
                    .isLessThanOrEqualTo(1 + 1 / (8 * Math.log(10.0 * n)));
            assertThat(4 * growth * growth / (Math.pow(n, 1 / growth) * voting.share))
                    .as("(25) at n = %d", n)
                    .isLessThanOrEqualTo(1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {64, 98, 256, 4096})
    void aLoneCallerReachesTheQuorumInOrderNLogSquaredNSteps(int n) {
        CountingRegisters registers = new CountingRegisters(n);
        SharedCoin.weighted(n).flip(registers, 0, n, coin);

        assertThat((double) registers.reads + registers.writes).isLessThan(70 * n * Math.pow(Math.log(n), 2));
        assertThat(WeightedVoting.varianceOf(registers.read(n - 1))).isBetween(1f, 1.1f);
    }

    @Test
    void theSideIsTheSignOfTheVotes() {
        SharedCoin shared = SharedCoin.weighted(8);
        assertThat(shared.flip(new HeapRegisters(8), 0, 1, bound -> 0)).isTrue();
        assertThat(shared.flip(new HeapRegisters(8), 0, 1, bound -> 1)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aLatecomerSeesTheSameSideAndCastsNoVote(int id) {
        SharedCoin shared = SharedCoin.weighted(8);
        HeapRegisters registers = new HeapRegisters(8);
        shared.flip(registers, 0, 1, bound -> 0);

        CountingRegisters late = new CountingRegisters(registers);
        assertThat(shared.flip(late, 0, id, bound -> 1)).isTrue();
        assertThat(late.writes).isZero();
    }

    @Test
    void aSuccessorGoesOnWhereItsPredecessorCrashed() {
        SharedCoin shared = SharedCoin.weighted(16);
        CountingRegisters unbroken = new CountingRegisters(16);
        shared.flip(unbroken, 0, 1, bound -> 0);

        CountingRegisters resumed = new CountingRegisters(16);
        Coin crashingHalfway = bound -> {
            if (resumed.writes == unbroken.writes / 2) {
                throw new IllegalStateException("Crashed");
            }
            return 0;
        };
        assertThatIllegalStateException().isThrownBy(() -> shared.flip(resumed, 0, 1, crashingHalfway));
        shared.flip(resumed, 0, 1, bound -> 0);

        assertThat(resumed.writes).isCloseTo(unbroken.writes, within(4));
        float vote = WeightedVoting.voteOf(unbroken.read(0));
        assertThat(WeightedVoting.voteOf(resumed.read(0))).isCloseTo(vote, within(vote / 100));
    }

    @Test
    void allCallersNearlyAlwaysSeeOneSideAndEachSideAboutHalfTheTime() {
        double[] shares = sharesOfEachSide(Scheduler.bursts(30));
        assertThat(shares[0] + shares[1]).isGreaterThan(0.9);
        assertThat(shares[0]).isBetween(0.35, 0.65);
    }

    @Test
    void bothSidesStayLikelyWhenTheSchedulerWithholdsVotesForHeads() {
        Scheduler bursts = Scheduler.bursts(30);
        Scheduler withholding = (run, random) -> {
            int process = bursts.next(run, random);
            return !isAboutToRaiseItsVote(run, process)
                    ? process
                    : IntStream.range(0, run.processes())
                            .filter(other -> run.canMove(other) && !isAboutToRaiseItsVote(run, other))
                            .findFirst()
                            .orElse(process);
        };
        double[] shares = sharesOfEachSide(withholding);
        assertThat(shares[0]).isGreaterThan(0.25);
        assertThat(shares[1]).isGreaterThan(0.25);
    }

    @Test
    void rejectsAnIdOutOfRange() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SharedCoin.weighted(2).flip(new HeapRegisters(4), 0, 3, coin));
    }

    /** Looks at the pending write, as the paper's adversary may. */
    private static boolean isAboutToRaiseItsVote(Run run, int process) {
        Step step = run.poised(process);
        if (step.kind() != Step.Kind.WRITE) {
            return false;
        }
        long[] scratch = new long[run.processes()];
        long unused = step.action().applyAsLong(scratch);
        return WeightedVoting.voteOf(scratch[process]) > WeightedVoting.voteOf(run.peek(process));
    }

    /** The shares of the runs in which all three callers see tails, and in which all see heads. */
    private static double[] sharesOfEachSide(Scheduler scheduler) {
        int runs = Explorer.LONG ? 5_000 : 150;
        SharedCoin shared = SharedCoin.weighted(3);
        double[] shares = new double[2];
        Scenario flipping = Scenario.of(3, 3, self -> shared.flip(self, 0, self.index() + 1, self) ? 1 : 0);
        Explorer.sample(flipping, scheduler, runs, run -> {
            if (run.results().stream().distinct().count() == 1) {
                shares[run.results().get(0).intValue()] += 1.0 / runs;
            }
        });
        return shares;
    }
}
