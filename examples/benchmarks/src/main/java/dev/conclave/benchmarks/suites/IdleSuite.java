package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import dev.conclave.benchmarks.suites.Standby.Role;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The processor time of a whole JVM that only waits. All peers wait at once, so one long window serves them all. */
public final class IdleSuite implements Suite {
    private record Idler(Peer peer, Role role, Fork fork) {}

    private static final Target LOAD = Target.under("Share of a core", 0.01, Figures::percent);

    @Override
    public String name() {
        return "idle";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        List<Stage> stages = new ArrayList<>();
        try {
            List<Idler> idlers = new ArrayList<>();
            for (Peer peer : bench.peers(Peer::survivesItsHolder, section)) {
                for (Role role : Role.of(peer)) {
                    Stage stage = bench.stage(peer);
                    stages.add(stage);
                    Standby.startInCharge(stage, role);
                    idlers.add(new Idler(
                            peer, role, Standby.startWaiting(stage, role, 1).get(0)));
                }
            }
            watch(idlers, bench, section);
        } finally {
            for (Stage stage : stages) {
                stage.close();
            }
        }
    }

    private static void watch(List<Idler> idlers, Bench bench, Section section) throws InterruptedException {
        Thread.sleep(bench.effort().millis(2_000).toMillis());
        long start = System.nanoTime();
        List<Duration> before = cpuTimes(idlers);
        Thread.sleep(bench.effort().millis(10_000).toMillis());
        List<Duration> after = cpuTimes(idlers);
        double window = (double) (System.nanoTime() - start);

        Table table = section.table("Of", "Process", "Share of a core");
        for (int i = 0; i < idlers.size(); i++) {
            Idler idler = idlers.get(i);
            String process = idler.role() == Role.LEADER ? "follower" : "blocked waiter";
            // Rounded to the kernel's steps, or a window that overran by a millisecond would put 1% under 1%.
            double load = Math.round(after.get(i).minus(before.get(i)).toNanos() / window * 1000) / 1000.0;
            table.row(idler.peer().label(), process, Figures.percent(load));
            if (idler.peer().isConclave()) {
                section.judge(LOAD, idler.peer().label() + ", " + process, load);
            }
        }
    }

    private static List<Duration> cpuTimes(List<Idler> idlers) {
        return idlers.stream().map(idler -> idler.fork().cpuTime()).toList();
    }
}
