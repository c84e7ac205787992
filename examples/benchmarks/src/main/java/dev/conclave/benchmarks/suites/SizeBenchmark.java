package dev.conclave.benchmarks.suites;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.benchmarks.peers.Client;
import dev.conclave.benchmarks.peers.Venue;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The uncontended lock, in a domain with idle members and a name in every entry. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class SizeBenchmark {
    @Param("64")
    int slots;

    @Param("6")
    int joined;

    @Param("4096")
    int names;

    private List<Conclave> members;
    private FencedLock lock;

    @Setup
    public void populate() {
        Conclave.Builder member = Venue.ofThisJvm().conclave().members(slots).names(names);
        members = Stream.generate(member::open).limit(joined).toList();
        for (int i = 1; i < names; i++) {
            NamesBenchmark.lockAndUnlock(members.get(0).lock("idle-" + i));
        }
        lock = members.get(0).lock(Client.NAME);
    }

    @Benchmark
    public void lockAndUnlock() {
        NamesBenchmark.lockAndUnlock(lock);
    }

    @TearDown
    public void close() {
        members.forEach(Conclave::close);
    }
}
