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
import java.util.EnumMap;
import java.util.Map;

/** The cost of a lock and an unlock that meet nobody, for every peer. */
public final class UncontendedSuite implements Suite {
    private static final Target SPEED = Target.atLeast("Speed over `FileLock`", 50, Figures::ratio);

    /** JMH's own bookkeeping, spread over millions of calls, keeps the figure from being exactly zero. */
    private static final Target GARBAGE = new Target("Allocation", "0 B", bytes -> bytes < 0.05, Figures::bytes);

    private static final Jmh.Score NOT_MEASURED = new Jmh.Score(Double.NaN, Double.NaN, Double.NaN);

    @Override
    public String name() {
        return "uncontended";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Jmh jmh = new Jmh(UncontendedBenchmark.class, 400, bench.effort());
        Map<Peer, Jmh.Score> scores = new EnumMap<>(Peer.class);
        for (Peer peer : bench.peers(any -> true, section)) {
            try (Stage stage = bench.stage(peer)) {
                scores.put(peer, jmh.run(stage, "lockAndUnlock", Map.of()));
            }
        }
        double fileLock = scores.getOrDefault(Peer.FILE_LOCK, NOT_MEASURED).nanos();
        double cas = scores.getOrDefault(Peer.CAS, NOT_MEASURED).nanos();
        Table table = section.table(
                "Lock", "Lock and unlock", "Deviation", "Allocated", "Speed over `FileLock`", "Cost over the CAS lock");
        scores.forEach((peer, score) -> {
            table.row(
                    peer.label(),
                    Figures.time(score.nanos()),
                    Figures.time(score.deviation()),
                    Figures.bytes(score.bytes()),
                    Figures.ratio(fileLock / score.nanos()),
                    Figures.ratio(score.nanos() / cas));
            if (peer.isConclave()) {
                section.judge(SPEED, peer.label(), fileLock / score.nanos());
                section.judge(GARBAGE, peer.label(), score.bytes());
            }
        });
    }
}
