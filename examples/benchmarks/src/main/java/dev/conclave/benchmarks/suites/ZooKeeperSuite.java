package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Effort;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The engine for ZooKeeper beside Curator's mutex, on one server, alone and with eight processes. */
public final class ZooKeeperSuite implements Suite {
    private static final List<RoundPlan> WARM_UPS =
            List.of(new RoundPlan(1, 4000, 100, 0), new RoundPlan(8, 10_000, 100, 0));
    private static final int ROUNDS = 5;
    private static final Target SPEED = Target.atLeast("Throughput over Curator's", 0.9, Figures::ratio);

    @Override
    public String name() {
        return "zookeeper";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Table table = section.table("Processes", "Lock", "Per second", "Least share");
        try (Stage curatorStage = bench.stage(Peer.ZOOKEEPER);
                Stage engineStage = bench.stageBeside(curatorStage.venue(), Peer.ZOOKEEPER_ENGINE)) {
            Side curator = new Side(curatorStage, bench.effort());
            Side engine = new Side(engineStage, bench.effort());
            List<Side> sides = List.of(engine, curator);
            for (RoundPlan warmUp : WARM_UPS) {
                for (Side side : sides) {
                    side.warmUp(warmUp);
                }
                for (int round = 0; round < bench.effort().samples(ROUNDS); round++) {
                    for (Side side : sides) {
                        side.play();
                    }
                }
                sides.forEach(side -> side.report(table));
                int processes = engine.contenders.size();
                section.judge(
                        SPEED,
                        processes == 1 ? "Alone" : processes + " processes",
                        engine.median().throughput() / curator.median().throughput());
            }
        }
    }

    /** One peer's processes, and their rounds since the last warm-up. */
    private static final class Side {
        private final Stage stage;
        private final Effort effort;
        private final Arena arena;
        private final List<Fork> contenders = new ArrayList<>();
        private final List<Round> rounds = new ArrayList<>();

        Side(Stage stage, Effort effort) throws IOException {
            this.stage = stage;
            this.effort = effort;
            arena = new Arena(stage.venue());
        }

        void warmUp(RoundPlan plan) throws IOException, InterruptedException {
            int joining = effort.processes(plan.processes()) - contenders.size();
            contenders.addAll(stage.fork(joining, Contender.class));
            stage.expect(Contender.READY, joining);
            plan.play(effort, stage, arena, contenders);
            rounds.clear();
        }

        void play() throws InterruptedException {
            rounds.add(new RoundPlan(contenders.size(), 200, 800, 0).play(effort, stage, arena, contenders));
        }

        Round median() {
            rounds.sort(Comparator.comparingDouble(Round::throughput));
            return rounds.get(rounds.size() / 2);
        }

        void report(Table table) {
            table.row(
                    contenders.size(),
                    stage.venue().peer().label(),
                    Figures.number(median().throughput()),
                    Figures.percent(median().leastShare()));
        }
    }
}
