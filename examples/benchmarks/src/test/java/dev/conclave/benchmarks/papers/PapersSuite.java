package dev.conclave.benchmarks.papers;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.report.Section;

/** The papers' claims, counted in steps of core's classes. It is seeded, so every machine gets the same figures. */
public final class PapersSuite implements Suite {
    @Override
    public String name() {
        return "papers";
    }

    @Override
    public boolean isTimed() {
        return false;
    }

    @Override
    public void measure(Bench bench, Section section) {
        Simulator simulator = new Simulator(bench.effort().smoke());
        Findings findings = new Findings(section);
        new ElectionClaims(simulator, findings).measure();
        new CoinClaims(simulator, findings).measure();
        new SplitterClaims(simulator, findings).measure();
        new ChoiceClaims(simulator, findings).measure();
    }
}
