package dev.conclave.offheap.place;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A member's links to the peers that it waits for. A link breaks when its peer dies, and carries the peer's
 * announcements. Any thread may announce, ring, wake and ask for the doorbell; the rest belongs to the agent thread.
 */
public interface PeerLinks extends Closeable {
    /** Says in whose name links are made. It comes before any link. */
    void setOwnSlot(int slot);
    /** Links to a slot's member, in place of any earlier link to that slot, and tells whether that worked. */
    boolean link(int slot, long incarnation);

    boolean isLinked(int slot);

    void unlink(int slot) throws IOException;

    /** Tells every member that has a link to this one that there is news, and makes {@link #await} return. */
    void announce();

    /**
     * Wakes one member from the calling thread, and returns false if that has no link to this one that it could use.
     *
     * @param atDoorbell whether to wake the thread at its doorbell, and not its agent thread
     */
    boolean ring(int slot, boolean atDoorbell);

    /** Returns this member's doorbell, or null if it cannot have one. */
    @Nullable
    Doorbell doorbell();

    /** Makes {@link #await} return. */
    void wake();

    /** Sleeps until something happens or the time is up, and tells whether a linked peer had news or is gone. */
    boolean await(long timeoutMillis) throws IOException;
}
