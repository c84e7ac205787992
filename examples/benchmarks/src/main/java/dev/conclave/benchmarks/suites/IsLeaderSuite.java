package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Jmh;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import java.util.Map;

/** The cost of {@code isLeader()}. */
public final class IsLeaderSuite implements Suite {
    private static final Target COST = Target.atMost("Cost over a volatile read", 5, Figures::ratio);

    @Override
    public String name() {
        return "is-leader";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Table table = section.table("Call", "Time", "Deviation");
        double floor = measure(bench, Peer.JDK, "volatileRead", "A volatile read", table);
        for (Peer backend : bench.backends()) {
            double nanos = measure(bench, backend, "isLeader", "`isLeader()`: " + backend.label(), table);
            section.judge(COST, backend.label(), nanos / floor);
        }
    }

    private static double measure(Bench bench, Peer backend, String method, String label, Table table)
            throws Exception {
        try (Stage stage = bench.stage(backend)) {
            Jmh.Score score = new Jmh(IsLeaderBenchmark.class, 150, bench.effort()).run(stage, method, Map.of());
            table.row(label, Figures.time(score.nanos()), Figures.time(score.deviation()));
            return score.nanos();
        }
    }
}
