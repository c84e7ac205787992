package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.Venue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One thread locks and unlocks, and nobody else wants the lock. A domain has three more members, which had it once. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class UncontendedBenchmark {
    private static final int MEMBERS = 4;

    private final List<Client> idle = new ArrayList<>();
    private Client client;

    @Setup
    public void connect() throws Exception {
        Venue venue = Venue.ofThisJvm();
        client = connectTo(venue);
        while (venue.peer().isConclave() && idle.size() < MEMBERS - 1) {
            Client other = connectTo(venue);
            idle.add(other);
            other.lock();
            other.unlock();
        }
    }

    Client connectTo(Venue venue) throws Exception {
        return venue.connect();
    }

    @Benchmark
    public void lockAndUnlock() throws Exception {
        client.lock();
        client.unlock();
    }

    @TearDown
    public void close() throws IOException {
        for (Client other : idle) {
            other.close();
        }
        client.close();
    }
}
