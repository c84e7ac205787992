package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Effort;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Plot;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Series;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import dev.conclave.benchmarks.suites.Arena.Phase;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Throughput, fairness and waits of several processes on one lock. */
public final class ContentionSuite implements Suite {
    /** One round. The warm-up grows with the number of JVMs that have to compile. */
    private record Plan(int processes, int warmMillis, int countingMillis, int timingMillis) {}

    private static final List<Plan> PLANS = List.of(
            new Plan(2, 1000, 1000, 1000),
            new Plan(4, 1000, 1000, 1000),
            new Plan(8, 2000, 8000, 2000),
            new Plan(32, 4000, 2000, 2000));

    /** The size that has targets. It is also the servers' largest, since their clients take seconds to start. */
    private static final int JUDGED = 8;

    private static final Target THROUGHPUT = Target.atLeast("Throughput over `FileLock`", 15, Figures::ratio);
    private static final Target FAIRNESS = Target.atLeast("Least share", 0.5, Figures::percent);

    @Override
    public String name() {
        return "contention";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Map<Integer, Map<Peer, Round>> rounds = new TreeMap<>();
        List<Series> throughputs = new ArrayList<>();
        for (Peer peer : bench.peers(Peer::spansProcesses, section)) {
            Series throughput = new Series(peer.label(), new TreeMap<>());
            playAll(bench, peer).forEach((processes, round) -> {
                rounds.computeIfAbsent(processes, n -> new EnumMap<>(Peer.class))
                        .put(peer, round);
                throughput.points().put(processes, round.throughput());
            });
            throughputs.add(throughput);
        }
        Table table = section.table(
                "Processes", "Lock", "Per second", "Over `FileLock`", "Least share", "p50", "p99", "p99.9", "Longest");
        int judged = bench.effort().processes(JUDGED);
        rounds.forEach((processes, byPeer) -> byPeer.forEach((peer, round) -> {
            Round fileLock = byPeer.get(Peer.FILE_LOCK);
            double ratio = fileLock == null ? Double.NaN : round.throughput() / fileLock.throughput();
            table.row(
                    processes,
                    peer.label(),
                    Figures.number(round.throughput()),
                    Figures.ratio(ratio),
                    Figures.percent(round.leastShare()),
                    Figures.time(round.waitAt(50)),
                    Figures.time(round.waitAt(99)),
                    Figures.time(round.waitAt(99.9)),
                    Figures.time(round.waitAt(100)));
            if (peer.isConclave() && processes == judged) {
                String subject = peer.label() + ", " + processes + " processes";
                section.judge(THROUGHPUT, subject, ratio);
                section.judge(FAIRNESS, subject, round.leastShare());
            }
        }));
        if (!throughputs.isEmpty()) {
            Plot plot = new Plot("Throughput of one contended lock", "acquisitions per second", Plot.Scale.LOGARITHMIC);
            throughputs.forEach(section.plot("contention", plot)::measured);
        }
    }

    /** Plays the rounds in order of size, so that each keeps the JVMs of the one before. */
    private static Map<Integer, Round> playAll(Bench bench, Peer peer) throws Exception {
        Map<Integer, Round> rounds = new TreeMap<>();
        try (Stage stage = bench.stage(peer)) {
            Arena arena = new Arena(stage.venue());
            List<Fork> contenders = new ArrayList<>();
            for (Plan plan : PLANS) {
                if (peer.hasServer() && plan.processes() > JUDGED) {
                    break;
                }
                int joining = bench.effort().processes(plan.processes()) - contenders.size();
                for (int i = 0; i < joining; i++) {
                    contenders.add(stage.fork(Contender.class));
                }
                for (int i = 0; i < joining; i++) {
                    stage.expect(Contender.READY);
                }
                rounds.put(contenders.size(), play(plan, bench.effort(), stage, arena, contenders));
            }
        }
        return rounds;
    }

    private static Round play(Plan plan, Effort effort, Stage stage, Arena arena, List<Fork> contenders)
            throws InterruptedException {
        Duration warmUp =
                effort.millis(plan.warmMillis() * (stage.venue().peer().hasServer() ? 2 : 1));
        arena.enter(Phase.WARM_TIMING);
        contenders.forEach(contender -> contender.send("play"));
        Thread.sleep(warmUp.toMillis() / 2);
        arena.enter(Phase.WARM_COUNTING);
        Thread.sleep(warmUp.toMillis() / 2);

        long start = System.nanoTime();
        arena.enter(Phase.COUNTING);
        Thread.sleep(effort.millis(plan.countingMillis()).toMillis());
        arena.enter(Phase.TIMING);
        Duration counting = Duration.ofNanos(System.nanoTime() - start);
        Thread.sleep(effort.millis(plan.timingMillis()).toMillis());
        arena.enter(Phase.OVER);

        List<Tally> tallies = new ArrayList<>();
        while (tallies.size() < contenders.size()) {
            tallies.add(Tally.decode(stage.expect(Contender.TALLY).body()));
        }
        return Round.of(tallies, counting, arena.takeUpdates());
    }
}
