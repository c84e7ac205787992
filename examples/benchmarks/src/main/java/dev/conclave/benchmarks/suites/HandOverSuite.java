package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Effort;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Harness;
import dev.conclave.benchmarks.harness.Samples;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Stages;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The time from just before {@code unlock()} until a blocked process has the lock. */
public final class HandOverSuite implements Suite {
    /** A length of hold, with its hand-overs in each pass of the warm-up and in each measured round. */
    private record Hold(long nanos, int warming, int measured) {}

    private static final List<Hold> HOLDS =
            List.of(new Hold(300_000, 5000, 200), new Hold(3_000_000, 250, 60), new Hold(30_000_000, 8, 16));
    private static final int WARM_PASSES = 4;
    private static final int ROUNDS = 10;

    private static final Target MEDIAN = Target.atMost("Median over `FileLock`'s", 2, Figures::ratio);

    @Override
    public String name() {
        return "hand-over";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Effort effort = bench.effort();
        try (Stages stages = new Stages(bench)) {
            List<Pair> pairs = new ArrayList<>();
            for (Peer peer : bench.peers(Peer::isConclaveOrFileLock, section)) {
                pairs.add(new Pair(stages.add(peer)));
            }
            warmUp(pairs, effort);
            for (int round = 0; round < effort.samples(ROUNDS); round++) {
                for (Hold hold : HOLDS) {
                    for (Pair pair : pairs) {
                        pair.start(hold, hold.measured());
                        pair.finish(pair.times(hold));
                    }
                }
            }
            report(pairs, section);
        }
    }

    /** The processes mostly sleep, so all peers warm up at once. */
    private static void warmUp(List<Pair> pairs, Effort effort) throws InterruptedException {
        for (int pass = 0; pass < WARM_PASSES; pass++) {
            for (Hold hold : HOLDS) {
                pairs.forEach(pair -> pair.start(hold, effort.samples(hold.warming())));
                for (Pair pair : pairs) {
                    pair.finish(new Samples());
                }
            }
        }
    }

    private static void report(List<Pair> pairs, Section section) {
        Table table = section.table("Hold", "Lock", "Hand-overs", "Median", "Over `FileLock`'s", "p90", "p99");
        for (Hold hold : HOLDS) {
            String length = Figures.time((double) hold.nanos());
            Map<Peer, Double> medians = new EnumMap<>(Peer.class);
            pairs.forEach(
                    pair -> medians.put(pair.peer(), (double) pair.times(hold).median()));
            for (Pair pair : pairs) {
                Samples times = pair.times(hold);
                double ratio = (double) times.median() / medians.getOrDefault(Peer.FILE_LOCK, Double.NaN);
                table.row(
                        length,
                        pair.peer().label(),
                        times.count(),
                        Figures.time((double) times.median()),
                        Figures.ratio(ratio),
                        Figures.time((double) times.percentile(90)),
                        Figures.time((double) times.percentile(99)));
                if (pair.peer() == Peer.JDK) {
                    section.judge(MEDIAN, pair.peer().label() + ", after " + length, ratio);
                }
            }
        }
    }

    /** One peer's two processes, and what they have measured. */
    private static final class Pair {
        private final Stage stage;
        private final List<Fork> sides;
        private final Map<Hold, Samples> times = new HashMap<>();

        Pair(Stage stage) throws IOException, InterruptedException {
            this.stage = stage;
            sides = List.of(stage.fork(Alternator.class, "0"), stage.fork(Alternator.class, "1"));
            stage.expect(Alternator.READY, sides.size());
        }

        Peer peer() {
            return stage.venue().peer();
        }

        Samples times(Hold hold) {
            return times.computeIfAbsent(hold, first -> new Samples());
        }

        void start(Hold hold, int handOvers) {
            sides.forEach(side -> side.send(Alternator.round(hold.nanos(), handOvers)));
        }

        void finish(Samples into) throws InterruptedException {
            for (Fork.Message message : stage.expect(Alternator.TIMES, sides.size())) {
                Arrays.stream(Harness.numbers(message.body())).forEach(into::add);
            }
        }
    }
}
