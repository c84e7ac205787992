package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.harness.Bench;
import dev.conclave.benchmarks.harness.Stage;
import dev.conclave.benchmarks.harness.Suite;
import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.Packets;
import dev.conclave.benchmarks.peers.Peer;
import dev.conclave.benchmarks.peers.Venue;
import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** How the cost of an acquisition on ZooKeeper grows with the members that compete for the lock. */
public final class ZooKeeperMembersSuite implements Suite {
    private static final List<Integer> SIZES = List.of(5, 15, 50);

    private record Cost(double perSecond, double requests, double wakeUps) {}

    @Override
    public String name() {
        return "zookeeper-members";
    }

    @Override
    public void measure(Bench bench, Section section) throws Exception {
        Table table = section.table("Members", "Lock", "Per second", "Requests for each", "Wake-ups for each");
        Duration length = bench.effort().millis(2000);
        try (Stage curator = bench.stage(Peer.ZOOKEEPER);
                Stage engine = bench.stageBeside(curator.venue(), Peer.ZOOKEEPER_ENGINE)) {
            List<Venue> venues = List.of(engine.venue(), curator.venue());
            for (Venue venue : venues) {
                compete(venue, Collections.min(SIZES), length.multipliedBy(3));
            }
            for (int size : SIZES) {
                int members = bench.effort().processes(size);
                for (Venue venue : venues) {
                    Cost cost = compete(venue, members, length);
                    table.row(
                            members,
                            venue.peer().label(),
                            Figures.number(cost.perSecond()),
                            Figures.number(cost.requests()),
                            Figures.number(cost.wakeUps()));
                }
            }
        }
    }

    private static Cost compete(Venue venue, int members, Duration length) throws Exception {
        List<Client> clients = new ArrayList<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            while (clients.size() < members) {
                clients.add(venue.connect());
            }
            // Lets the members finish reading about each other.
            Thread.sleep(length.toMillis() / 4);
            Arena arena = new Arena(venue);
            Packets before = Packets.soFar(venue);
            long start = System.nanoTime();
            List<Callable<Long>> loops = clients.stream()
                    .<Callable<Long>>map(client -> () -> updateUntil(start + length.toNanos(), client, arena))
                    .toList();
            long acquisitions = 0;
            for (Future<Long> loop : threads.invokeAll(loops)) {
                acquisitions += loop.get();
            }
            double seconds = (double) (System.nanoTime() - start) / 1e9;
            Packets packets = Packets.soFar(venue).since(before);
            Round.requireNoneLost(acquisitions, arena.takeUpdates());
            double each = 1.0 / (double) acquisitions;
            return new Cost(
                    (double) acquisitions / seconds,
                    (double) packets.received() * each,
                    (double) packets.notifications() * each);
        } finally {
            threads.shutdownNow();
            for (Client client : clients) {
                client.close();
            }
        }
    }

    private static long updateUntil(long deadline, Client client, Arena arena) throws Exception {
        long acquisitions = 0;
        while (System.nanoTime() - deadline < 0) {
            client.lock();
            arena.update();
            client.unlock();
            acquisitions++;
        }
        return acquisitions;
    }
}
