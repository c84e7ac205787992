package dev.conclave.benchmarks.papers;

import dev.conclave.benchmarks.papers.Findings.Figure;
import dev.conclave.benchmarks.papers.Simulator.Results;
import dev.conclave.benchmarks.report.Plot.Scale;
import dev.conclave.benchmarks.report.Series;
import dev.conclave.core.election.Backoff;
import dev.conclave.core.election.Outcome;
import dev.conclave.core.election.TestAndSet;
import dev.conclave.core.explorer.Actor;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Giakkoupis, Helmi, Higham and Woelfel: space, steps, and which path wins. */
@SuppressWarnings("EnumOrdinal") // A process of the explorer returns a number.
record ElectionClaims(Simulator simulator, Findings findings) {
    private static final int DEFAULT_CHAIN_LENGTH = 4;
    private static final String STEPS = "steps of the busiest process";

    void measure() {
        registers();
        soloSteps();
        contended("random", "random schedule", Slices::random);
        contended("lockstep", "lockstep adversary", Slices::lockstep);
    }

    private void registers() {
        List<Integer> sizes = simulator.sizesUpTo(TestAndSet.MAX_CALLERS);
        Figure figure =
                findings.figure("election-registers", "Registers of an election", "registers", Scale.LOGARITHMIC);
        figure.add(Series.of(
                        "Algorithm 1, with its door",
                        sizes,
                        n -> TestAndSet.obstructionFree(n, Backoff.NONE).size()))
                .bound(Series.of("Theorem 1: √(2n), less its o(√n)", sizes, n -> Math.sqrt(2.0 * n)))
                .reference(Series.of("√n", sizes, Math::sqrt));
        figure.add(Series.of(
                "combined, K = 4",
                sizes,
                n -> TestAndSet.combined(n, DEFAULT_CHAIN_LENGTH).size()));
    }

    private void soloSteps() {
        List<Integer> sizes = simulator.sizesUpTo(64);
        Figure figure = findings.figure("election-solo", "Election steps, alone", "steps", Scale.LOGARITHMIC);
        addWaitFree(figure, Series.of("wait-free, mean", sizes, n -> alone(waitFree(n, 1), 20)));
        Series obstructionFree = Series.of("obstruction-free", sizes, n -> alone(obstructionFree(n, 1), 1));
        figure.add(obstructionFree).bound(obstructionFree.envelope("Remark 1: O(n)", n -> n));
        Series combined = Series.of("combined", sizes, n -> alone(combined(n, 1), 1));
        figure.add(combined).bound(combined.envelope("Theorem 3: O(1) for one caller", n -> 1));
    }

    private double alone(Scenario scenario, int runs) {
        return meanOfBusiest(scenario, Scheduler::uniform, runs);
    }

    private void contended(String file, String schedule, Supplier<Scheduler> scheduler) {
        List<Integer> sizes = simulator.sizesUpTo(64);
        List<Integer> few = simulator.sizesUpTo(16);
        Map<Integer, Results> combined = sizes.stream()
                .collect(Collectors.toMap(
                        n -> n, n -> simulator.play(combined(n, n), scheduler, Math.min(1000, 6400 / n))));

        Figure steps = findings.figure("election-" + file, "Election steps, " + schedule, STEPS, Scale.LOGARITHMIC);
        addWaitFree(steps, Series.of("wait-free, mean", few, n -> meanOfBusiest(waitFree(n, n), scheduler, 10)));
        steps.add(Series.of(
                "obstruction-free with backoff, mean", few, n -> meanOfBusiest(obstructionFree(n, n), scheduler, 20)));
        steps.add(Series.of(
                "combined, mean", sizes, n -> combined.get(n).stepsOfBusiest().mean()));
        Series median = Series.of("combined, median", sizes, n ->
                (double) combined.get(n).stepsOfBusiest().median());
        steps.add(median).bound(median.envelope("Theorem 3: O(log* n)", ElectionClaims::logStar));

        Figure wins = findings.figure("wins-" + file, "Wins by path, " + schedule, "share of runs", Scale.PERCENT);
        for (Outcome path : List.of(Outcome.FAST, Outcome.CHAIN, Outcome.FALLBACK)) {
            wins.add(Series.of(
                    path.name().toLowerCase(Locale.ROOT),
                    sizes,
                    n -> combined.get(n).shareWhereAnyReturned(path.ordinal())));
        }
        wins.add(Series.of(
                        "some process enters the fallback",
                        sizes,
                        n -> combined.get(n).shareWhereWritesReached(fallbackStart(n))))
                .bound(Series.of("Theorem 3, K = log² n: rare, drawn as 1/n", sizes, n -> 1.0 / n));
    }

    /** The fallback comes last. It is the wait-free election without the door, which takes one register. */
    private static int fallbackStart(int n) {
        return TestAndSet.combined(n, DEFAULT_CHAIN_LENGTH).size()
                - (TestAndSet.waitFree(n).size() - 1);
    }

    private static void addWaitFree(Figure figure, Series steps) {
        figure.add(steps).bound(steps.envelope("Theorem 2: O(n² log n)", n -> n * n * StrictMath.log(n)));
    }

    private double meanOfBusiest(Scenario scenario, Supplier<Scheduler> scheduler, int runs) {
        return simulator.play(scenario, scheduler, runs).stepsOfBusiest().mean();
    }

    private static Scenario combined(int n, int callers) {
        TestAndSet object = TestAndSet.combined(n, DEFAULT_CHAIN_LENGTH);
        return race(object.size(), callers, self -> object);
    }

    private static Scenario waitFree(int n, int callers) {
        TestAndSet object = TestAndSet.waitFree(n);
        return race(object.size(), callers, self -> object);
    }

    /** Without backoff it need not end. A pause is a random number of idle reads, in a window that doubles. */
    private static Scenario obstructionFree(int n, int callers) {
        int size = TestAndSet.obstructionFree(n, Backoff.NONE).size();
        return race(
                size,
                callers,
                self -> TestAndSet.obstructionFree(n, obstructions -> {
                    for (int idle = self.roll(size << Math.min(obstructions, 16)); idle > 0; idle--) {
                        self.read(0);
                    }
                }));
    }

    private static Scenario race(int registers, int callers, Function<Actor, TestAndSet> object) {
        return Scenario.of(
                        registers,
                        callers,
                        self -> object.apply(self)
                                .testAndSet(self, 0, self.index() + 1, self)
                                .ordinal())
                .checking(ending -> {
                    if (ending.results().stream()
                                    .filter(outcome -> outcome != Outcome.LOST.ordinal())
                                    .count()
                            != 1) {
                        throw new AssertionError("Not exactly one winner: " + ending.results());
                    }
                });
    }

    private static int logStar(int n) {
        return n <= 1 ? 0 : 1 + logStar(Integer.SIZE - Integer.numberOfLeadingZeros(n - 1));
    }
}
