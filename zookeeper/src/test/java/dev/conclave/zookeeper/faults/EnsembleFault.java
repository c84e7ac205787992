package dev.conclave.zookeeper.faults;

import static dev.conclave.testing.Sandbox.inThread;

import dev.conclave.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;

/** What can happen to the servers. When {@link #strike} returns, all of them run and can reach each other. */
enum EnsembleFault {
    FOLLOWER_CUT_OFF,
    LEADER_KILLED,
    QUORUM_LOST,
    ALL_RESTARTED;

    /** A follower is chosen that serves {@code holder}, if one does. */
    void strike(Ensemble ensemble, Machine holder, long millis) throws Exception {
        int leader = ensemble.leader();
        int next = (leader + 1) % Ensemble.SIZE;
        int last = (leader + 2) % Ensemble.SIZE;
        switch (this) {
            case FOLLOWER_CUT_OFF -> {
                int follower = holder.routes.get(last).isInUse() ? last : next;
                ensemble.isolate(follower);
                Thread.sleep(millis);
                ensemble.heal(follower);
            }
            case LEADER_KILLED -> bounce(ensemble, millis / 2, leader);
            case QUORUM_LOST -> bounce(ensemble, millis, next, last);
            case ALL_RESTARTED -> bounce(ensemble, 0, leader, next, last);
        }
    }

    private static void bounce(Ensemble ensemble, long millis, int... servers) throws Exception {
        List<Task<Object>> bounces = new ArrayList<>();
        CyclicBarrier allDown = new CyclicBarrier(servers.length);
        for (int server : servers) {
            bounces.add(inThread(() -> {
                ensemble.kill(server);
                allDown.await();
                Thread.sleep(millis);
                ensemble.restart(server);
                return null;
            }));
        }
        for (Task<Object> bounce : bounces) {
            bounce.join();
        }
    }
}
