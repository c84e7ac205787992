package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Harness;
import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.SharedClients;
import dev.conclave.benchmarks.peers.Venue;
import dev.conclave.benchmarks.suites.Arena.Phase;
import java.util.concurrent.Semaphore;

/**
 * A process that locks and unlocks something shared as fast as it can, for one round per command. Its argument is a
 * semaphore's number of permits. Without one it reads.
 */
final class Sharer {
    static final String READY = "ready";
    static final String COUNT = "count";

    private final Client client;
    private final Arena arena;

    private Sharer(Client client, Arena arena) {
        this.client = client;
        this.arena = arena;
    }

    public static void main(String[] arguments) throws Exception {
        Semaphore rounds = new Semaphore(0);
        Harness.obey(command -> rounds.release());
        Venue venue = Venue.ofThisJvm();
        Sharer sharer = new Sharer(
                arguments.length == 0
                        ? SharedClients.reader(venue)
                        : SharedClients.semaphore(venue, Integer.parseInt(arguments[0])),
                new Arena(venue));
        Harness.tell(READY, "");
        while (true) {
            rounds.acquire();
            sharer.play(Phase.WARM_COUNTING);
            Harness.tell(COUNT, sharer.play(Phase.COUNTING));
        }
    }

    private long play(Phase phase) throws Exception {
        long acquisitions = 0;
        for (; arena.phase() == phase; acquisitions++) {
            lockAndUnlock();
        }
        return acquisitions;
    }

    private void lockAndUnlock() throws Exception {
        client.lock();
        client.unlock();
    }
}
