package dev.conclave.offheap.place;

import java.io.Closeable;
import java.io.IOException;

/**
 * A member's links to the peers that it waits for. A link breaks when its peer dies, and carries the peer's
 * announcements. {@link #announce} and {@link #wake} belong to any thread, and the rest to the agent thread.
 */
public interface PeerLinks extends Closeable {
    /** Links to a slot's member, in place of any earlier link to that slot, and tells whether that worked. */
    boolean link(int slot, long incarnation);

    boolean isLinked(int slot);

    void unlink(int slot) throws IOException;

    /** Tells every member that has a link to this one that there is news, and makes {@link #await} return. */
    void announce();

    /** Makes {@link #await} return. */
    void wake();

    /** Sleeps until something happens or the time is up, and tells whether a linked peer had news or is gone. */
    boolean await(long timeoutMillis) throws IOException;
}
