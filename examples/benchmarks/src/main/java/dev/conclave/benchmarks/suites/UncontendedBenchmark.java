package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.Venue;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One thread locks and unlocks, and nobody else wants the lock. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class UncontendedBenchmark {
    private Client client;

    @Setup
    public void connect() throws Exception {
        client = Venue.ofThisJvm().connect();
    }

    @Benchmark
    public void lockAndUnlock() throws Exception {
        client.lock();
        client.unlock();
    }

    @TearDown
    public void close() throws IOException {
        client.close();
    }
}
