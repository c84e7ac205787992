package dev.conclave.benchmarks.papers;

import dev.conclave.benchmarks.papers.Findings.Figure;
import dev.conclave.benchmarks.papers.Simulator.Results;
import dev.conclave.benchmarks.report.Plot.Scale;
import dev.conclave.benchmarks.report.Series;
import dev.conclave.core.consensus.SharedCoin;
import dev.conclave.core.explorer.Run;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Step;
import dev.conclave.core.register.Coin;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Aspnes and Waarts: how often all processes see one side of the shared coin, and at what work. */
record CoinClaims(Simulator simulator, Findings findings) {
    private static final long TAILS = 0;
    private static final long HEADS = 1;

    void measure() {
        List<Integer> sizes = simulator.sizesUpTo(16);
        Map<Integer, Results> random = new HashMap<>();
        Map<Integer, Results> adversarial = new HashMap<>();
        for (int n : sizes) {
            boolean[] votedHeads = new boolean[n];
            Scenario flipping = flipping(n, votedHeads);
            int runs = Math.min(400, 1600 / n);
            random.put(n, simulator.play(flipping, Slices::random, runs));
            double usualSteps = random.get(n).meanStepsPerProcess();
            adversarial.put(n, simulator.play(flipping, () -> withholdingHeads(votedHeads, 0.9 * usualSteps), runs));
        }

        Figure agreement = findings.figure("coin-agreement", "Shared coin, agreement", "share of runs", Scale.PERCENT);
        agreement.add(Series.of("all agree, random", sizes, n -> agreement(random.get(n))));
        agreement.add(Series.of("all agree, adversary", sizes, n -> agreement(adversarial.get(n))));
        agreement
                .add(Series.of(
                        "all see heads, adversary",
                        sizes,
                        n -> adversarial.get(n).shareWhereAllReturned(HEADS)))
                .bound(Series.of("Theorem 5.12: at least 5% for each side", sizes, n -> 0.05));

        List<Integer> soloSizes = simulator.sizesUpTo(128);
        Figure work =
                findings.figure("coin-work", "Shared coin, work", "steps of the busiest process", Scale.LOGARITHMIC);
        work.add(Series.of(
                        "alone",
                        soloSizes,
                        n -> simulator
                                .play(flipping(n, new boolean[1]), Scheduler::uniform, 1)
                                .meanStepsPerProcess()))
                .reference(Series.of("Theorem 5.10, which is O(n log² n)", soloSizes, CoinClaims::mostSteps));
        work.add(Series.of(
                "random, mean", sizes, n -> random.get(n).stepsOfBusiest().mean()));
        work.add(Series.of(
                "adversary, mean",
                sizes,
                n -> adversarial.get(n).stepsOfBusiest().mean()));
    }

    /** One process for each element of {@code votedHeads}, where it shows the adversary its latest local flip. */
    private static Scenario flipping(int n, boolean[] votedHeads) {
        SharedCoin shared = SharedCoin.weighted(n);
        return Scenario.of(shared.size(), votedHeads.length, self -> {
            Coin overseen = bound -> {
                int rolled = self.roll(bound);
                votedHeads[self.index()] = rolled == 0;
                return rolled;
            };
            return shared.flip(self, 0, self.index() + 1, overseen) ? HEADS : TAILS;
        });
    }

    /** Near the end, stops each process as it is about to write a vote for heads, until no other can move. */
    private static Scheduler withholdingHeads(boolean[] votedHeads, double fromStep) {
        Scheduler usual = Slices.random();
        return (run, random) -> {
            IntPredicate free = process -> run.canMove(process)
                    && !(run.steps(process) > fromStep
                            && votedHeads[process]
                            && run.poised(process).kind() == Step.Kind.WRITE);
            int chosen = usual.next(run, random);
            if (free.test(chosen)) {
                return chosen;
            }
            return first(run, free, first(run, run::canMove, chosen));
        };
    }

    private static int first(Run run, IntPredicate wanted, int otherwise) {
        return IntStream.range(0, run.processes()).filter(wanted).findFirst().orElse(otherwise);
    }

    private static double agreement(Results results) {
        return results.shareWhereAllReturned(HEADS) + results.shareWhereAllReturned(TAILS);
    }

    /** Theorem 5.10, with the parameters of docs/algorithms.md. */
    private static double mostSteps(int n) {
        double a = Math.max(1, StrictMath.log(n));
        double c = Math.max(1, Math.floor(n / a) - 3);
        double t = Math.ceil(Math.max(
                16 * n * a, (c + 3) / (StrictMath.pow(1 + 1 / (8 * StrictMath.log(10.0 * n)), 1 / a) - 1)));
        double soloVotes = t * StrictMath.pow(n, 1 / a);
        return soloVotes * (2 + n / c) + 2 * c + 2 * n;
    }
}
