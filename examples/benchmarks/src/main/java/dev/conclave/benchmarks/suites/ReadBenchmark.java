package dev.conclave.benchmarks.suites;

import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.SharedClients;
import dev.conclave.benchmarks.peers.Venue;
import java.io.IOException;

/** The uncontended benchmark, on the read side of a read-write lock. */
public class ReadBenchmark extends UncontendedBenchmark {
    @Override
    Client connectTo(Venue venue) throws IOException {
        return SharedClients.reader(venue);
    }
}
