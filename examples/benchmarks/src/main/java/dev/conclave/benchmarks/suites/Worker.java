package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Harness;
import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.Venue;
import dev.conclave.benchmarks.suites.Arena.Phase;
import java.util.Collections;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.LongStream;

/** A process whose threads sleep inside the lock and between holds, for one round per command. */
final class Worker {
    static final String READY = "ready";

    /** The acquisitions of one thread: in the whole round, and in its counting phase. */
    static final String COUNTS = "counts";

    private final Client client;
    private final Arena arena;

    private Worker(Client client, Arena arena) {
        this.client = client;
        this.arena = arena;
    }

    /** The command for one round. */
    static String round(int threads, long insideNanos, long betweenNanos) {
        return Harness.text(LongStream.of(threads, insideNanos, betweenNanos));
    }

    public static void main(String[] arguments) throws Exception {
        BlockingQueue<String> rounds = new LinkedBlockingQueue<>();
        Harness.obey(rounds::add);
        Venue venue = Venue.ofThisJvm();
        Worker worker = new Worker(venue.connectForThreads(), new Arena(venue));
        ExecutorService threads = Executors.newCachedThreadPool();
        Harness.tell(READY, "");
        while (true) {
            long[] round = Harness.numbers(rounds.take());
            Callable<String> work = () -> worker.play(round[1], round[2]);
            for (Future<String> counts : threads.invokeAll(Collections.nCopies((int) round[0], work))) {
                Harness.tell(COUNTS, counts.get());
            }
        }
    }

    private String play(long insideNanos, long betweenNanos) throws Exception {
        long updates = 0;
        long counted = 0;
        while (arena.phase() != Phase.OVER) {
            updates++;
            if (hold(insideNanos) == Phase.COUNTING) {
                counted++;
            }
            Sleep.forNanos(betweenNanos);
        }
        return Harness.text(LongStream.of(updates, counted));
    }

    /** Returns the phase in which it got the lock. */
    private Phase hold(long nanos) throws Exception {
        client.lock();
        Phase phase = arena.phase();
        arena.updateSlowly(nanos);
        client.unlock();
        return phase;
    }
}
