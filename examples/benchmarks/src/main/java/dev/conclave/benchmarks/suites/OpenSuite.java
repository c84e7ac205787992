package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Samples;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;

/** The time that a new JVM takes to join a domain that has a live member. */
public final class OpenSuite implements Suite {
    private static final Target MEDIAN = Target.under("Median", 100e6, Figures::time);

    @Override
    public String name() {
        return "open";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Table table = section.table("Of", "JVMs", "Median", "Slowest");
        for (Peer backend : bench.backends()) {
            Samples times = new Samples();
            try (Stage stage = bench.stage(backend)) {
                Standby.startInCharge(stage, Standby.Role.HOLDER);
                while (times.count() < bench.effort().samples(9)) {
                    Fork opener = stage.fork(Opener.class);
                    times.add(Long.parseLong(stage.expect(Opener.OPENED).body()));
                    opener.dismiss();
                    opener.awaitExit();
                }
            }
            double median = (double) times.median();
            table.row(
                    backend.label(), times.count(), Figures.time(median), Figures.time((double) times.percentile(100)));
            if (backend == Peer.JDK) {
                section.judge(MEDIAN, backend.label(), median);
            }
        }
    }
}
