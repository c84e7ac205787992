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
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;

/** The time from the SIGKILL of a leader or holder until its successor is in charge. */
public final class FailoverSuite implements Suite {
    /** A series of kills, each after the victim has touched this much heap. */
    private record Plan(int kills, int mebibytes) {}

    private static final List<Plan> PLANS = List.of(new Plan(21, 0), new Plan(3, 2048));
    private static final int MEMBERS = 12;

    /** A server's time is its timeout, so a few kills among a few clients tell all. */
    private static final List<Plan> SERVER_PLANS = List.of(new Plan(3, 0));

    private static final int SERVER_MEMBERS = 3;
    private static final Duration SERVER_TIMEOUT = Duration.ofSeconds(2);

    private static final Target MEDIAN = Target.atMost("Median", 10e6, Figures::time);

    @Override
    public String name() {
        return "failover";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        List<Peer> peers = bench.peers(Peer::survivesItsHolder, section);
        Table table = section.table("Of", "Victim", "Touched heap", "Members", "Kills", "Median", "p99");
        for (Peer peer : peers) {
            int members = bench.effort().processes(peer.hasServer() ? SERVER_MEMBERS : MEMBERS);
            for (Role role : Role.of(peer)) {
                String victim = role.name().toLowerCase(Locale.ROOT);
                try (Stage stage = bench.stage(peer, SERVER_TIMEOUT)) {
                    Succession succession = new Succession(stage, role, members);
                    for (Plan plan : peer.hasServer() ? SERVER_PLANS : PLANS) {
                        Samples times = new Samples();
                        while (times.count() < bench.effort().samples(plan.kills())) {
                            times.add(succession.killOne(bench.effort().mebibytes(plan.mebibytes())));
                        }
                        table.row(
                                peer.label(),
                                victim,
                                plan.mebibytes() == 0 ? "small" : plan.mebibytes() / 1024 + " GiB",
                                members,
                                times.count(),
                                Figures.time((double) times.median()),
                                Figures.time((double) times.percentile(99)));
                        if (peer.isConclave() && plan.mebibytes() == 0) {
                            section.judge(MEDIAN, peer.label() + ", " + victim, (double) times.median());
                        }
                    }
                }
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
