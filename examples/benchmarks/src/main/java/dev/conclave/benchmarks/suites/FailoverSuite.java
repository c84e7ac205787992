package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Samples;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import dev.conclave.benchmarks.suites.Standby.Role;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;

/** The time from the SIGKILL of a leader or holder until its successor is in charge. */
public final class FailoverSuite implements Suite {
    /** A series of kills, each after the victim has touched this much heap. */
    private record Plan(int kills, int mebibytes) {}

    private record Result(Peer peer, Role role, int members, Plan plan, Samples times) {}

    private static final Plan SMALL = new Plan(21, 0);

    /** The time is the kernel's, so one role shows it. */
    private static final Plan LARGE = new Plan(3, 2048);

    private static final int MEMBERS = 12;

    /** A server's time is its timeout, so a few kills among a few clients tell all. */
    private static final Plan SERVER_PLAN = new Plan(3, 0);

    private static final Plan ENGINE_PLAN = new Plan(9, 0);

    private static final int SERVER_MEMBERS = 3;
    private static final Duration SERVER_TIMEOUT = Duration.ofSeconds(2);

    /** Long, to show that a member whose neighbour proves its death does not wait for it. */
    private static final Duration ENGINE_TIMEOUT = Duration.ofSeconds(10);

    private static final Target ENGINE_MEDIAN = Target.atMost("Median", 100e6, Figures::time);
    private static final Target MEDIAN = Target.atMost("Median over `FileLock`'s", 1.5, Figures::ratio);

    @Override
    public String name() {
        return "failover";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        // One peer at a time, since the idle JVMs of the others would take a good part of a core.
        List<Result> results = new ArrayList<>();
        for (Peer peer : bench.peers(Peer::survivesItsHolder, section)) {
            for (Role role : Role.of(peer)) {
                results.addAll(killAll(bench, peer, role));
            }
        }
        report(results, section);
    }

    private static List<Result> killAll(Bench bench, Peer peer, Role role) throws Exception {
        int members = bench.effort().processes(peer.hasServer() ? SERVER_MEMBERS : MEMBERS);
        List<Result> results = new ArrayList<>();
        try (Stage stage = bench.stage(peer, peer == Peer.ZOOKEEPER_ENGINE ? ENGINE_TIMEOUT : SERVER_TIMEOUT)) {
            Succession succession = new Succession(stage, role, members);
            for (Plan plan : plansOf(peer, role)) {
                Samples times = new Samples();
                while (times.count() < bench.effort().samples(plan.kills())) {
                    times.add(succession.killOne(bench.effort().mebibytes(plan.mebibytes())));
                }
                results.add(new Result(peer, role, members, plan, times));
            }
        }
        return results;
    }

    private static List<Plan> plansOf(Peer peer, Role role) {
        if (peer.hasServer()) {
            return List.of(peer == Peer.ZOOKEEPER_ENGINE ? ENGINE_PLAN : SERVER_PLAN);
        }
        return role == Role.HOLDER ? List.of(SMALL, LARGE) : List.of(SMALL);
    }

    private static void report(List<Result> results, Section section) {
        Map<Integer, Double> fileLockByHeap = results.stream()
                .filter(result -> result.peer() == Peer.FILE_LOCK)
                .collect(Collectors.toMap(result -> result.plan().mebibytes(), result ->
                        (double) result.times().median()));
        Table table =
                section.table("Of", "Victim", "Touched heap", "Members", "Kills", "Median", "Over `FileLock`'s", "p99");
        for (Result result : results) {
            String victim = result.role().name().toLowerCase(Locale.ROOT);
            int heap = result.plan().mebibytes();
            double median = (double) result.times().median();
            double ratio = median / fileLockByHeap.getOrDefault(heap, Double.NaN);
            table.row(
                    result.peer().label(),
                    victim,
                    heap == 0 ? "small" : heap / 1024 + " GiB",
                    result.members(),
                    result.times().count(),
                    Figures.time(median),
                    Figures.ratio(ratio),
                    Figures.time((double) result.times().percentile(99)));
            if (result.peer() == Peer.JDK && heap == 0) {
                section.judge(MEDIAN, result.peer().label() + ", " + victim, ratio);
            } else if (result.peer() == Peer.ZOOKEEPER_ENGINE) {
                section.judge(ENGINE_MEDIAN, result.peer().label() + ", " + victim, median);
            }
        }
    }

    /** Members that die in turn. Each successor is the next victim, so nobody who takes over has done it before. */
    private static final class Succession {
        private final Stage stage;
        private final Role role;
        private Fork inCharge;

        Succession(Stage stage, Role role, int members) throws IOException, InterruptedException {
            this.stage = stage;
            this.role = role;
            inCharge = Standby.startInCharge(stage, role);
            Standby.startWaiting(stage, role, members - 2);
        }

        /** Fills the one free place, kills whoever is in charge, and returns the nanoseconds until another is. */
        long killOne(int mebibytes) throws IOException, InterruptedException {
            Standby.startWaiting(stage, role, 1);
            if (mebibytes > 0) {
                inCharge.send(Integer.toString(mebibytes));
                stage.expect(Standby.GROWN);
            }
            // Lets the newcomer block. The time varies, so that kills do not fall in step with anybody's polling.
            Thread.sleep(ThreadLocalRandom.current().nextInt(100, 200));

            Fork victim = inCharge;
            // HotSpot's nanoTime is the host's monotonic clock, so the readings of two processes can be compared.
            long killed = System.nanoTime();
            victim.kill();
            Fork.Message succeeded = stage.expect(Standby.IN_CHARGE);
            victim.awaitExit();
            inCharge = succeeded.sender();
            long nanos = Long.parseLong(succeeded.body()) - killed;
            if (nanos <= 0) {
                throw new IllegalStateException(inCharge + " took over while " + victim + " was alive");
            }
            return nanos;
        }
    }
}
