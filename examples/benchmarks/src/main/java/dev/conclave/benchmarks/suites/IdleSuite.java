package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Effort;
import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Stages;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.harness.ThreadTimes;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import dev.conclave.benchmarks.report.Target;
import dev.conclave.benchmarks.suites.Standby.Role;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The processor time of a JVM that only waits. All peers wait at once, so one long window serves them all. */
public final class IdleSuite implements Suite {
    private record Idler(Peer peer, Role role, Fork fork) {}

    /** Long enough for the compilers to finish with what the JVM's start gave them. */
    private static final int WARM_MILLIS = 20_000;

    private static final int WINDOW_MILLIS = 10_000;

    private static final String AGENT_THREAD = "conclave-agent";

    /** A {@link Standby} waits on its main thread, which Linux knows by the launcher's name. */
    private static final String WAITING_THREAD = "java";

    private static final Target AGENT = Target.atMost("Agent thread's share of a core", 0.001, Figures::percent);

    @Override
    public String name() {
        return "idle";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        try (Stages stages = new Stages(bench)) {
            List<Idler> idlers = new ArrayList<>();
            for (Peer peer : bench.peers(Peer::survivesItsHolder, section)) {
                for (Role role : Role.of(peer)) {
                    Stage stage = stages.add(peer);
                    Standby.startInCharge(stage, role);
                    idlers.add(new Idler(
                            peer, role, Standby.startWaiting(stage, role, 1).get(0)));
                }
            }
            watch(idlers, bench.effort(), section);
        }
    }

    private static void watch(List<Idler> idlers, Effort effort, Section section)
            throws IOException, InterruptedException {
        Thread.sleep(effort.millis(WARM_MILLIS).toMillis());
        List<ThreadTimes> before = threadTimes(idlers);
        Thread.sleep(effort.millis(WINDOW_MILLIS).toMillis());
        List<ThreadTimes> after = threadTimes(idlers);

        Table table = section.table("Of", "Process", "Agent thread", "Waiting thread", "Whole JVM");
        for (int i = 0; i < idlers.size(); i++) {
            Idler idler = idlers.get(i);
            String process = idler.role() == Role.LEADER ? "follower" : "blocked waiter";
            double agent = after.get(i).shareSince(before.get(i), AGENT_THREAD);
            table.row(
                    idler.peer().label(),
                    process,
                    Figures.percent(agent),
                    Figures.percent(after.get(i).shareSince(before.get(i), WAITING_THREAD)),
                    Figures.percent(after.get(i).shareSince(before.get(i), "")));
            if (idler.peer() == Peer.JDK) {
                section.judge(AGENT, idler.peer().label() + ", " + process, agent);
            }
        }
    }

    private static List<ThreadTimes> threadTimes(List<Idler> idlers) throws IOException {
        List<ThreadTimes> times = new ArrayList<>();
        for (Idler idler : idlers) {
            times.add(idler.fork().threadTimes());
        }
        return times;
    }
}
