package dev.conclave.benchmarks.suites;

import dev.conclave.WinPath;
import dev.conclave.benchmarks.harness.Harness;
import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.Venue;
import dev.conclave.benchmarks.suites.Arena.Phase;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.HdrHistogram.Histogram;

/** A process that locks, updates the counter and unlocks as fast as it can, for one round per command. */
final class Contender {
    static final String READY = "ready";
    static final String TALLY = "tally";

    private final Client client;
    private final Arena arena;
    private final Histogram waits = Tally.newHistogram();

    private Contender(Client client, Arena arena) {
        this.client = client;
        this.arena = arena;
    }

    public static void main(String[] arguments) throws Exception {
        Semaphore rounds = new Semaphore(0);
        Harness.obey(command -> rounds.release());
        Venue venue = Venue.ofThisJvm();
        Contender contender = new Contender(venue.connect(), new Arena(venue));
        Harness.tell(READY, "");
        while (true) {
            rounds.acquire();
            Harness.tell(TALLY, contender.playRound().encode());
        }
    }

    private Tally playRound() throws Exception {
        Map<WinPath, Long> wins = new EnumMap<>(WinPath.class);
        for (WinPath path : WinPath.values()) {
            wins.put(path, client.wins(path));
        }
        long warming = play(Phase.WARM_TIMING, true) + play(Phase.WARM_COUNTING, false);
        waits.reset();
        long counted = play(Phase.COUNTING, false);
        long timed = play(Phase.TIMING, true);
        wins.replaceAll((path, before) -> client.wins(path) - before);
        return new Tally(warming + counted + timed, counted, waits, wins);
    }

    private long play(Phase phase, boolean timed) throws Exception {
        long acquisitions = 0;
        while (arena.phase() == phase) {
            // The bodies are methods, so that they stay compiled when the end of a phase discards this loop's code.
            if (timed) {
                updateTimed();
            } else {
                update();
            }
            acquisitions++;
        }
        return acquisitions;
    }

    private void update() throws Exception {
        client.lock();
        arena.update();
        client.unlock();
    }

    private void updateTimed() throws Exception {
        long start = System.nanoTime();
        client.lock();
        long acquired = System.nanoTime();
        arena.update();
        client.unlock();
        waits.recordValue(acquired - start);
    }
}
