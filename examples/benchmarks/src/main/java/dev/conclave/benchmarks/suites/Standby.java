package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Fork;
import dev.conclave.benchmarks.harness.Harness;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.peers.Venue;
import java.io.IOException;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A process that waits to lead or to hold the lock, says when it does, and then stays until it is killed. */
final class Standby {
    /** What it waits for. */
    enum Role {
        LEADER,
        HOLDER;

        /** Both for Conclave. The others have one way to notice a death, so one role shows it. */
        static List<Role> of(Peer peer) {
            return peer.isConclave() || peer == Peer.ZOOKEEPER_ENGINE
                    ? List.of(LEADER, HOLDER)
                    : List.of(peer.elects() ? LEADER : HOLDER);
        }
    }

    static final String WAITING = "waiting";
    static final String IN_CHARGE = "in-charge";
    static final String GROWN = "grown";

    private static final int CHUNK_MEBIBYTES = 64;
    private static final List<byte[]> ballast = new ArrayList<>();

    private Standby() {}

    /** Starts the first of a stage, and returns once it is in charge. */
    static Fork startInCharge(Stage stage, Role role) throws IOException, InterruptedException {
        startWaiting(stage, role, 1);
        return stage.expect(IN_CHARGE).sender();
    }

    /** Starts more, and returns when each is about to make the call that blocks. */
    static List<Fork> startWaiting(Stage stage, Role role, int count) throws IOException, InterruptedException {
        List<Fork> started = stage.fork(count, Standby.class, role.name());
        stage.expect(WAITING, count);
        return started;
    }

    public static void main(String[] arguments) throws Exception {
        Harness.obey(mebibytes -> grow(Integer.parseInt(mebibytes)));
        Role role = Role.valueOf(arguments[0]);
        Client client = Venue.ofThisJvm().connect();
        Harness.tell(WAITING, "");
        if (role == Role.LEADER) {
            client.lead();
        } else {
            client.lock();
        }
        Harness.tell(IN_CHARGE, System.nanoTime());
        try {
            Thread.sleep(Long.MAX_VALUE);
        } finally {
            Reference.reachabilityFence(client); // A collected channel would give up its FileLock.
        }
    }

    /** Touches this much heap, which the kernel has to take apart before it closes a dead process's files. */
    private static void grow(int mebibytes) {
        for (int i = 0; i < mebibytes / CHUNK_MEBIBYTES; i++) {
            byte[] chunk = new byte[CHUNK_MEBIBYTES << 20];
            Arrays.fill(chunk, (byte) 1);
            ballast.add(chunk);
        }
        Harness.tell(GROWN, ballast.size());
    }
}
