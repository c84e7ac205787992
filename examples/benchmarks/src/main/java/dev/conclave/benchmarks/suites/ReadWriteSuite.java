package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Comparison;
import dev.conclave.benchmarks.harness.Comparison.Case;
import dev.conclave.benchmarks.harness.Samples;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import java.util.List;

/** What reading costs beside the plain lock, and how it scales beside a shared {@code FileLock}. */
public final class ReadWriteSuite implements Suite {
    private static final Case PLAIN = UncontendedSuite.of(Peer.JDK);
    private static final Case READ = new Case(Peer.JDK, ReadBenchmark.class, "lockAndUnlock");
    private static final Target COST = Target.atMost("Uncontended read, cost over the plain lock", 2, Figures::ratio);
    private static final Target SCALING = Target.atLeast("Two readers over one", 1.5, Figures::ratio);
    private static final int ROUNDS = 3;

    @Override
    public String name() {
        return "read-write";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        List<Peer> peers = bench.peers(peer -> peer == Peer.JDK || peer == Peer.FILE_LOCK, section);
        Comparison costs = Comparison.of(peers.contains(Peer.JDK) ? List.of(PLAIN, READ) : List.of(), bench);
        double plain = costs.score(PLAIN).nanos();
        double read = costs.score(READ).nanos();
        section.table("Lock", "Plain lock and unlock", "Read lock and unlock")
                .row(Peer.JDK.label(), Figures.time(plain), Figures.time(read));
        Table table =
                section.table("Read lock", "One process, per second", "Two processes, per second", "Two over one");
        section.judge(COST, Peer.JDK.label(), read / plain);
        for (Peer peer : peers) {
            Samples one = new Samples();
            Samples two = new Samples();
            try (Stage stage = bench.stage(peer)) {
                Sharers readers = new Sharers(stage, bench.effort(), 2);
                readers.play(2, 750, 750);
                for (int round = 0; round < bench.effort().samples(ROUNDS); round++) {
                    one.add(Math.round(readers.play(1, 100, 300).throughput()));
                    two.add(Math.round(readers.play(2, 100, 300).throughput()));
                }
            }
            double scaling = (double) two.median() / one.median();
            table.row(
                    peer.label(),
                    Figures.number((double) one.median()),
                    Figures.number((double) two.median()),
                    Figures.ratio(scaling));
            if (peer == Peer.JDK) {
                section.judge(SCALING, peer.label(), scaling);
            }
        }
    }
}
