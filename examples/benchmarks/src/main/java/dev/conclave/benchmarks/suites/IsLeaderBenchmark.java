package dev.conclave.benchmarks.suites;

import dev.conclave.Candidacy;
import dev.conclave.Conclave;
import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.Venue;
import java.time.Duration;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A leader asks whether it leads, beside a read of a volatile field. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class IsLeaderBenchmark {
    private Conclave conclave;
    private Candidacy candidacy;
    private volatile boolean elected;

    @Setup
    public void lead() throws InterruptedException {
        conclave = Venue.ofThisJvm().conclave().open();
        candidacy = conclave.election(Client.NAME).join();
        elected = candidacy.awaitLeadership(Duration.ofMinutes(1));
        if (!elected) {
            throw new IllegalStateException("The only candidate was not elected");
        }
    }

    @Benchmark
    public boolean isLeader() {
        return candidacy.isLeader();
    }

    @Benchmark
    public boolean volatileRead() {
        return elected;
    }

    @TearDown
    public void close() {
        conclave.close();
    }
}
