package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;

/** Taking and returning a permit, alone and with twice as many processes as permits, beside Curator and Redisson. */
public final class SemaphoreSuite implements Suite {
    private static final int PROCESSES = 4;

    @Override
    public String name() {
        return "semaphore";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        int processes = bench.effort().processes(PROCESSES);
        String permits = Integer.toString(processes / 2);
        Table table = section.table(
                "Semaphore",
                "One process, per second",
                processes + " processes on " + permits + " permits, per second",
                "Least share");
        for (Peer peer : bench.peers(any -> any == Peer.JDK || any.hasServer(), section)) {
            try (Stage stage = bench.stage(peer)) {
                Sharers sharers = new Sharers(stage, bench.effort(), processes, permits);
                Sharers.Result crowded = sharers.play(processes, peer.hasServer() ? 4000 : 2000, 1500);
                Sharers.Result alone = sharers.play(1, 1000, 1000);
                table.row(
                        peer.label(),
                        Figures.number(alone.throughput()),
                        Figures.number(crowded.throughput()),
                        Figures.percent(crowded.leastShare()));
            }
        }
    }
}
