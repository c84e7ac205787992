package dev.conclave.zookeeper.connection;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

/** A reading of both clocks. The monotonic one stands still while the machine is suspended, and the wall clock can step back. */
public record Moment(long nanos, long wallMillis) {
    public static Moment now() {
        return new Moment(System.nanoTime(), System.currentTimeMillis());
    }

    /** The nanoseconds since an earlier moment, by whichever clock counts more. */
    public long atMostSince(Moment earlier) {
        return Math.max(nanos - earlier.nanos, MILLISECONDS.toNanos(wallMillis - earlier.wallMillis));
    }
}
