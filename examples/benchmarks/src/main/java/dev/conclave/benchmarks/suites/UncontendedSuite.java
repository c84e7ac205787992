package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Comparison;
import dev.conclave.benchmarks.harness.Jmh;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import java.util.List;

/** The cost of a lock and an unlock that meet nobody, for every peer. */
public final class UncontendedSuite implements Suite {
    private static final Target SPEED = Target.atLeast("Speed over `FileLock`", 100, Figures::ratio);

    /** JMH's own bookkeeping, spread over millions of calls, keeps the figure from being exactly zero. */
    private static final Target GARBAGE = new Target("Allocation", "0 B", bytes -> bytes < 0.05, Figures::bytes);

    @Override
    public String name() {
        return "uncontended";
    }

    static Comparison.Case of(Peer peer) {
        return new Comparison.Case(peer, UncontendedBenchmark.class, "lockAndUnlock");
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        List<Peer> peers = bench.peers(peer -> peer != Peer.ZOOKEEPER_ENGINE, section);
        Comparison costs =
                Comparison.of(peers.stream().map(UncontendedSuite::of).toList(), bench);
        Table table = section.table(
                "Lock",
                "Lock and unlock",
                "Deviation",
                "Allocated",
                "Speed over `FileLock`",
                "Cost over `ReentrantLock`",
                "Cost over the CAS lock");
        for (Peer peer : peers) {
            Jmh.Score score = costs.score(of(peer));
            double speed = costs.score(of(Peer.FILE_LOCK)).nanos() / score.nanos();
            table.row(
                    peer.label(),
                    Figures.time(score.nanos()),
                    Figures.time(score.deviation()),
                    Figures.bytes(score.bytes()),
                    Figures.ratio(speed),
                    Figures.ratio(
                            score.nanos() / costs.score(of(Peer.REENTRANT_LOCK)).nanos()),
                    Figures.ratio(score.nanos() / costs.score(of(Peer.CAS)).nanos()));
            if (peer == Peer.JDK) {
                section.judge(SPEED, peer.label(), speed);
                section.judge(GARBAGE, peer.label(), score.bytes());
            }
        }
    }
}
