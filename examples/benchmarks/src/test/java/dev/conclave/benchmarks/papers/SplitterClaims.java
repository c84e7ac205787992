package dev.conclave.benchmarks.papers;

import dev.conclave.benchmarks.papers.Findings.Figure;
import dev.conclave.benchmarks.report.Plot.Scale;
import dev.conclave.benchmarks.report.Series;
import dev.conclave.core.consensus.ValueSplitter;
import dev.conclave.core.explorer.Explorer;
import dev.conclave.core.explorer.Scenario;
import dev.conclave.core.explorer.Scheduler;
import dev.conclave.core.explorer.Step;
import java.util.List;

/** Capdevielle, Johnen, Kuznetsov and Milani: the writes of a process that passes a value splitter alone. */
record SplitterClaims(Simulator simulator, Findings findings) {
    void measure() {
        List<Integer> sizes = simulator.sizesUpTo(4096);
        Figure figure = findings.figure("splitter-writes", "Value splitters, solo writes", "writes", Scale.LOGARITHMIC);
        Series anyValues = Series.of("input-oblivious", sizes, n -> soloWrites(ValueSplitter.inputOblivious(n)));
        figure.add(anyValues).bound(anyValues.envelope("Theorem 3: O(√n)", Math::sqrt));
        Series knownValues = Series.of("permuting, for n values", sizes, n -> soloWrites(ValueSplitter.permuting(n)));
        // The 2 keeps the divisor positive at n = 2, and does not change the order.
        figure.add(knownValues)
                .bound(knownValues.envelope(
                        "Theorem 4: O(log n / log log n)",
                        n -> StrictMath.log(n) / StrictMath.log(2 + StrictMath.log(n))));
    }

    private static int soloWrites(ValueSplitter splitter) {
        int[] writes = {0};
        Scheduler counting = (run, random) -> {
            writes[0] += run.poised(0).kind() == Step.Kind.WRITE ? 1 : 0;
            return 0;
        };
        Explorer.sample(Scenario.of(splitter.size(), 1, self -> splitter.split(self, 0, 1) ? 1 : 0), counting, 1);
        return writes[0];
    }
}
