package dev.conclave.core.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Run;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Violation;
import java.util.List;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObstructionFreeElectionTest {
    private static Scenario contest(int n, LeaderElection election) {
        return Contest.amongst(n, election.size(), self -> election.elect(self, 0, self.index() + 1, self));
    }

    @ParameterizedTest
    @CsvSource({"1,1", "2,2", "4,4", "8,8", "16,16", "32,22", "64,30", "128,38", "256,50", "1024,80", "4096,136"})
    void usesTheNumberOfPhasesThatLemmaThreeProvesSafe(int n, int m) {
        assertThat(PhaseCount.safeFor(n)).isEqualTo(m);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void electsOneLeaderInEveryScheduleOfAtomicScans(int n) {
        Scenario scenario = Contest.algorithmOneWithAtomicScans(n, PhaseCount.safeFor(n));
        assertThat(Explorer.exhaust(scenario.withCrashes(Explorer.LONG ? n - 1 : 0))
                        .cutOff())
                .isZero();
    }

    @Test
    void electsOneLeaderInEveryScheduleOfTheRealSnapshot() {
        assertThat(Explorer.exhaust(contest(2, Contest.algorithmOne(2)).withCrashes(1))
                        .cutOff())
                .isZero();
    }

    /** With m = ⌈√(2n)⌉. Process 3 is poised on R[0] almost throughout, and its late write erases the evidence. */
    @Test
    void threePhasesElectTwoLeadersAmongFour() {
        String schedule =
                // All are poised on R[0], then 0, 1 and 2 finish phase 1 in turn.
                "0 1 2 3 0 0 0 0 1 1 1 1 2 2 2 2 "
                        // 1 and then 0 finish phase 2, and 2 stays poised on R[1].
                        + "0 1 2 0 0 1 1 1 1 1 1 2 0 2 0 0 0 0 0 "
                        // 1 is poised on R[2] in phase 3, and 0 wins.
                        + "0 1 1 1 1 1 0 0 0 0 0 0 0 0 "
                        // The three pending writes land. 1 sees no double entry, and wins too.
                        + "3 2 1 1 1 1 1 1 1 1 2 3";
        assertThatThrownBy(() -> Explorer.replay(Contest.algorithmOneWithAtomicScans(4, 3), schedule))
                .isInstanceOf(Violation.class)
                .hasMessageContaining("winners")
                .hasMessageContaining("2L");
    }

    @Test
    void theSearchFindsTwoLeadersByItselfWhenAPhaseIsMissing() {
        assertThatThrownBy(() -> Explorer.exhaust(Contest.algorithmOneWithAtomicScans(3, 2)))
                .isInstanceOf(Violation.class)
                .hasMessageContaining("2L");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 6, 9})
    void electsOneLeaderWhenWritesAreDelayed(int n) {
        LeaderElection election = new ObstructionFreeElection(PhaseCount.safeFor(n), Backoff.NONE);
        for (Scheduler scheduler : List.of(Scheduler.delayingWrites(6), Scheduler.bursts(30))) {
            Explorer.sample(contest(n, election).withCrashes(1), scheduler, Explorer.LONG ? 50_000 : 500);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 5, 8})
    void aCallerLeftAloneFinishesWithinTheSoloBound(int n) {
        ObstructionFreeElection election = new ObstructionFreeElection(PhaseCount.safeFor(n), Backoff.NONE);
        SoloAfterContention scheduler = new SoloAfterContention();
        int[] longest = {0};
        Explorer.sample(
                contest(n, election),
                scheduler,
                1_000,
                run -> longest[0] = Math.max(longest[0], scheduler.soloSteps(run)));
        // The lower limit shows that the runs come near enough to the bound to test it.
        assertThat(longest[0]).isBetween(election.soloStepBound() / 4, election.soloStepBound());
    }

    /** Lets all contend for a random time, then runs one caller alone to its end. */
    private static final class SoloAfterContention implements Scheduler {
        private final Scheduler contention = Scheduler.delayingWrites(4);
        private int soloist = -1;
        private int stepsBefore;

        @Override
        public int next(Run run, RandomGenerator random) {
            if (soloist >= 0 && run.canMove(soloist)) {
                return soloist;
            }
            int next = contention.next(run, random);
            if (soloist < 0 && random.nextInt(40 * run.processes()) == 0) {
                soloist = next;
                stepsBefore = run.steps(next);
            }
            return next;
        }

        int soloSteps(Run run) {
            int steps = soloist < 0 ? 0 : run.steps(soloist) - stepsBefore;
            soloist = -1;
            return steps;
        }
    }

    @Test
    void aLoneCallerTakesTheEarlyExitAfterTwoPhases() {
        int m = PhaseCount.safeFor(64);
        // Two and three updates, a scan before each, and a scan that ends each phase.
        int steps = 5 * DoubleCollectSnapshot.stepsPerUpdate() + 7 * DoubleCollectSnapshot.stepsPerScan(m + 1);
        Explorer.sample(
                contest(1, new ObstructionFreeElection(m, Backoff.NONE)),
                Scheduler.uniform(),
                1,
                run -> assertThat(run.steps(0)).isEqualTo(steps));
    }

    @Test
    void theTransformEndsTheLockstepThatStarvesAlgorithmOne() {
        Scenario bare = contest(2, new ObstructionFreeElection(2, Backoff.NONE));
        assertThat(Explorer.replay(bare, "0 1 ".repeat(500)).results()).isEmpty();
        Explorer.sample(
                contest(2, new WaitFreeElection(2)),
                Scheduler.roundRobin(),
                30,
                run -> assertThat(run.results()).hasSize(2));
    }
}
