package dev.conclave.benchmarks.peers;

import dev.conclave.WinPath;
import java.io.Closeable;

/** One process's connection to a peer, with one lock. A JVM loads one implementation, so the calls are inlined. */
public interface Client extends Closeable {
    /** The name of the lock, and of the election. */
    String NAME = "measured";

    void lock() throws Exception;

    void unlock() throws Exception;

    /** Counts its acquisitions so far that were won by a path, which only Conclave has. */
    default long wins(WinPath path) {
        return 0;
    }

    /** Joins the election and blocks until this process leads, for a peer that {@linkplain Peer#elects has one}. */
    default void lead() throws Exception {
        throw new UnsupportedOperationException(getClass().getSimpleName() + " has no election");
    }
}
