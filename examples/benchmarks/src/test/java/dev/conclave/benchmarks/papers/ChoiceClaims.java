package dev.conclave.benchmarks.papers;

import dev.conclave.benchmarks.papers.Findings.Figure;
import dev.conclave.benchmarks.report.Plot.Scale;
import dev.conclave.benchmarks.report.Series;
import dev.conclave.core.choice.ChoiceCoordination;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import java.util.List;
import java.util.function.Supplier;

/** Rabin: the steps that choose between two cells, the case that the paper analyses. */
record ChoiceClaims(Simulator simulator, Findings findings) {
    private static final int CELLS = 2;

    /** By Theorem 5, more than 2j visits have probability below 2⁻ʲ. So the mean is below four, of two steps each. */
    private static final int MEAN_STEPS_BOUND = 8;

    void measure() {
        List<Integer> sizes = simulator.sizesUpTo(64);
        ChoiceCoordination deterministic = ChoiceCoordination.deterministic(CELLS);
        ChoiceCoordination randomized = ChoiceCoordination.randomized(CELLS, 2);
        Figure figure = findings.figure("choice-steps", "Choice coordination, steps", "mean per process", Scale.LINEAR);
        figure.add(Series.of("deterministic, random", sizes, n -> steps(deterministic, n, Slices::random)));
        figure.add(Series.of("deterministic, lockstep", sizes, n -> steps(deterministic, n, Slices::lockstep)));
        figure.add(Series.of("randomized, random", sizes, n -> steps(randomized, n, Slices::random)));
        figure.add(Series.of("randomized, lockstep", sizes, n -> steps(randomized, n, Slices::lockstep)))
                .reference(Series.of("Theorem 5, randomized: 4 visits of 2 steps", sizes, n -> MEAN_STEPS_BOUND));
    }

    /** Half of the processes start at each cell. */
    private double steps(ChoiceCoordination choice, int n, Supplier<Scheduler> scheduler) {
        Scenario choosing =
                Scenario.of(CELLS, n, self -> choice.choose(self, 0, self.index() % CELLS, self.index() + 1, self));
        return simulator.play(choosing, scheduler, 200).meanStepsPerProcess();
    }
}
