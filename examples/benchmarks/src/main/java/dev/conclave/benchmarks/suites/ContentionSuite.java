package dev.conclave.benchmarks.suites;

import dev.conclave.WinPath;
import dev.conclave.benchmarks.harness.Bench;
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
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Throughput, fairness and waits of several processes on one lock, with an empty critical section. */
public final class ContentionSuite implements Suite {
    /** A server's clients take seconds to start and to compile, so they play one size only. */
    private static final List<RoundPlan> SERVER_PLANS = List.of(new RoundPlan(8, 4000, 2000, 1000));

    private final String name;
    private final Predicate<Peer> suitable;
    private final List<RoundPlan> plans;
    private final Target speed;
    private final Target fairness;

    /** The targets hold for the last of the plans. */
    private ContentionSuite(
            String name, Predicate<Peer> suitable, List<RoundPlan> plans, double overFileLock, double leastShare) {
        this.name = name;
        this.suitable = suitable;
        this.plans = plans;
        speed = Target.atLeast("Throughput over `FileLock`", overFileLock, Figures::ratio);
        fairness = Target.atLeast("Least share", leastShare, Figures::percent);
    }

    /** Up to 8 processes, for every peer. */
    public static ContentionSuite ofFew() {
        List<RoundPlan> plans = List.of(
                new RoundPlan(2, 1500, 1000, 500),
                new RoundPlan(4, 1500, 1000, 500),
                new RoundPlan(8, 3000, 4000, 1000));
        return new ContentionSuite(
                "contention", peer -> peer.spansProcesses() && peer != Peer.ZOOKEEPER_ENGINE, plans, 16, 0.8);
    }

    /** 32 processes, after a warm-up long enough for so many compilers. */
    public static ContentionSuite ofCrowd() {
        return new ContentionSuite(
                "crowd", Peer::isConclaveOrFileLock, List.of(new RoundPlan(32, 60_000, 4000, 1000)), 10, 0.5);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Map<Integer, Map<Peer, Round>> rounds = new TreeMap<>();
        List<Series> throughputs = new ArrayList<>();
        for (Peer peer : bench.peers(suitable, section)) {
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
        int judged = bench.effort().processes(plans.get(plans.size() - 1).processes());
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
            if (peer == Peer.JDK && processes == judged) {
                String subject = peer.label() + ", " + processes + " processes";
                section.judge(speed, subject, ratio);
                section.judge(fairness, subject, round.leastShare());
            }
        }));
        reportWins(rounds, section);
        if (plans.size() > 1 && !throughputs.isEmpty()) {
            Plot plot = new Plot("Throughput of one contended lock", "acquisitions per second", Plot.Scale.LOGARITHMIC);
            throughputs.forEach(section.plot(name, plot)::measured);
        }
    }

    private static void reportWins(Map<Integer, Map<Peer, Round>> rounds, Section section) {
        List<String> headings = new ArrayList<>(List.of("Processes", "Wins of"));
        Stream.of(WinPath.values()).forEach(path -> headings.add("`" + path + "`"));
        Table table = section.table(headings.toArray(String[]::new));
        rounds.forEach((processes, byPeer) -> byPeer.forEach((peer, round) -> {
            if (peer.isConclave()) {
                List<Object> cells = new ArrayList<>(List.of(processes, peer.label()));
                round.wins().values().forEach(count -> cells.add(Figures.number((double) count)));
                table.row(cells.toArray());
            }
        }));
    }

    /** Plays the rounds in order of size, so that each keeps the JVMs of the one before. */
    private Map<Integer, Round> playAll(Bench bench, Peer peer) throws Exception {
        Map<Integer, Round> rounds = new TreeMap<>();
        try (Stage stage = bench.stage(peer)) {
            Arena arena = new Arena(stage.venue());
            List<Fork> contenders = new ArrayList<>();
            for (RoundPlan plan : peer.hasServer() ? SERVER_PLANS : plans) {
                int joining = bench.effort().processes(plan.processes()) - contenders.size();
                contenders.addAll(stage.fork(joining, Contender.class));
                stage.expect(Contender.READY, joining);
                rounds.put(contenders.size(), plan.play(bench.effort(), stage, arena, contenders));
            }
        }
        return rounds;
    }
}
