package dev.conclave.benchmarks.suites;

import dev.conclave.Conclave;
import dev.conclave.FencedLock;
import dev.conclave.benchmarks.peers.Venue;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Locks by name and keeps no handle, as a service does that locks per order. */
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class NamesBenchmark {
    /** A domain whose names are locked in turn. */
    @State(Scope.Thread)
    public static class Known {
        @Param("10")
        int inUse;

        Conclave conclave;
        String[] names;
        int next;

        int advance() {
            next = next + 1 == names.length ? 0 : next + 1;
            return next;
        }

        @Setup
        public void open() {
            conclave = Venue.ofThisJvm().conclave().open();
            names = IntStream.range(0, inUse).mapToObj(i -> "known-" + i).toArray(String[]::new);
        }

        @TearDown
        public void close() {
            conclave.close();
        }
    }

    /** A handle for each of the known names. */
    @State(Scope.Thread)
    public static class Kept {
        FencedLock[] handles;

        @Setup
        public void take(Known domain) {
            handles = Stream.of(domain.names).map(domain.conclave::lock).toArray(FencedLock[]::new);
        }
    }

    /** A file with a byte to lock for each id. */
    @State(Scope.Thread)
    public static class Bytes {
        FileChannel channel;
        long next;

        @Setup
        public void open() throws IOException {
            channel = FileChannel.open(
                    Venue.ofThisJvm().directory().resolve("ids"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        }

        @TearDown
        public void close() throws IOException {
            channel.close();
        }
    }

    /** A domain in which another member holds the names in use, so that a new name must find an entry among them. */
    @State(Scope.Thread)
    public static class Crowded {
        @Param("10")
        int inUse;

        Conclave conclave;
        Conclave other;
        List<FencedLock> held;
        long next;

        @Setup
        public void open() {
            conclave = Venue.ofThisJvm().conclave().open();
            other = Venue.ofThisJvm().conclave().open();
            held = IntStream.range(0, inUse)
                    .mapToObj(i -> other.lock("held-" + i))
                    .toList();
            held.forEach(FencedLock::lock);
        }

        @TearDown
        public void close() {
            held.forEach(FencedLock::unlock);
            other.close();
            conclave.close();
        }
    }

    @Benchmark
    public void knownName(Known domain) {
        lockAndUnlock(domain.conclave.lock(domain.names[domain.advance()]));
    }

    @Benchmark
    public void keptHandle(Known domain, Kept kept) {
        lockAndUnlock(kept.handles[domain.advance()]);
    }

    @Benchmark
    public void newByte(Bytes file) throws IOException {
        file.channel.lock(file.next++, 1, false).release();
    }

    @Benchmark
    public void newName(Crowded domain) {
        lockAndUnlock(domain.conclave.lock("order-" + domain.next++));
    }

    @SuppressWarnings("LockNotBeforeTry") // Nothing comes between the two.
    static void lockAndUnlock(FencedLock lock) {
        lock.lock();
        lock.unlock();
    }
}
