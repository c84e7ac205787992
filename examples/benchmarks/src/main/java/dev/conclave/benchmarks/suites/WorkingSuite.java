package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Effort;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Harness;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Stages;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import dev.conclave.benchmarks.suites.Arena.Phase;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Throughput and fairness when there is work inside the lock and between holds. */
public final class WorkingSuite implements Suite {
    private record Load(int processes, int threads, long insideNanos, long betweenNanos) {
        String label() {
            return processes + " processes" + (threads == 1 ? "" : " of " + threads + " threads") + ", "
                    + Figures.time((double) insideNanos) + " inside, " + Figures.time((double) betweenNanos)
                    + " between";
        }
    }

    private static final int PROCESSES = 4;
    private static final List<Load> LOADS = List.of(
            new Load(PROCESSES, 1, 100_000, 100_000),
            new Load(PROCESSES, 1, 2_000_000, 2_000_000),
            new Load(3, 16, 200_000, 5_000_000));

    private static final int WARM_MILLIS = 3000;
    private static final int ROUNDS = 6;
    private static final int LEAD_IN_MILLIS = 80;
    private static final int COUNTING_MILLIS = 600;

    private static final Target THROUGHPUT = Target.atLeast("Throughput over `FileLock`", 0.95, Figures::ratio);
    private static final Target FAIRNESS = Target.atLeast("Least share", 0.8, Figures::percent);

    @Override
    public String name() {
        return "working";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        try (Stages stages = new Stages(bench)) {
            List<Workers> peers = new ArrayList<>();
            for (Peer peer : bench.peers(Peer::isConclaveOrFileLock, section)) {
                peers.add(new Workers(stages.add(peer)));
            }
            Table table = section.table("Load", "Lock", "Per second", "Over `FileLock`", "Least share");
            for (Load load : LOADS) {
                warmUp(peers, load, bench.effort());
                report(load, playInTurn(peers, load, bench.effort()), table, section);
            }
        }
    }

    /** The processes mostly sleep, so all peers warm up at once. */
    private static void warmUp(List<Workers> peers, Load load, Effort effort) throws InterruptedException {
        peers.forEach(workers -> workers.start(load));
        Thread.sleep(effort.millis(WARM_MILLIS).toMillis());
        for (Workers workers : peers) {
            workers.count(load, 10, new Work(load.processes()));
        }
    }

    private static Map<Peer, Work> playInTurn(List<Workers> peers, Load load, Effort effort)
            throws InterruptedException {
        Map<Peer, Work> done = new EnumMap<>(Peer.class);
        for (int round = 0; round < effort.samples(ROUNDS); round++) {
            for (Workers workers : peers) {
                workers.start(load);
                Thread.sleep(LEAD_IN_MILLIS);
                workers.count(
                        load,
                        COUNTING_MILLIS,
                        done.computeIfAbsent(workers.peer(), first -> new Work(load.processes())));
            }
        }
        return done;
    }

    private static void report(Load load, Map<Peer, Work> done, Table table, Section section) {
        Work fileLock = done.get(Peer.FILE_LOCK);
        done.forEach((peer, work) -> {
            double ratio = fileLock == null ? Double.NaN : work.throughput() / fileLock.throughput();
            table.row(
                    load.label(),
                    peer.label(),
                    Figures.number(work.throughput()),
                    Figures.ratio(ratio),
                    Figures.percent(work.leastShare()));
            if (peer == Peer.JDK) {
                section.judge(THROUGHPUT, peer.label() + ", " + load.label(), ratio);
                section.judge(FAIRNESS, peer.label() + ", " + load.label(), work.leastShare());
            }
        });
    }

    /** One peer's processes. */
    private static final class Workers {
        private final Stage stage;
        private final Arena arena;
        private final List<Fork> forks;

        Workers(Stage stage) throws IOException, InterruptedException {
            this.stage = stage;
            arena = new Arena(stage.venue());
            forks = stage.fork(PROCESSES, Worker.class);
            stage.expect(Worker.READY, PROCESSES);
        }

        Peer peer() {
            return stage.venue().peer();
        }

        void start(Load load) {
            arena.enter(Phase.WARM_COUNTING);
            String round = Worker.round(load.threads(), load.insideNanos(), load.betweenNanos());
            forks.subList(0, load.processes()).forEach(fork -> fork.send(round));
        }

        /** Counts for this long, ends the round, and throws if an update was lost in it. */
        void count(Load load, int millis, Work into) throws InterruptedException {
            long start = System.nanoTime();
            arena.enter(Phase.COUNTING);
            Thread.sleep(millis);
            arena.enter(Phase.OVER);
            into.addTime(System.nanoTime() - start);

            long updates = 0;
            for (Fork.Message thread : stage.expect(Worker.COUNTS, load.processes() * load.threads())) {
                long[] counts = Harness.numbers(thread.body());
                updates += counts[0];
                into.addAcquisitions(forks.indexOf(thread.sender()), counts[1]);
            }
            Round.requireNoneLost(updates, arena.takeUpdates());
        }
    }
}
