package dev.conclave.offheap.place;

import java.io.IOException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Lets a waiting thread hear a peer's {@linkplain PeerLinks#ring ring}, or its death, with no other thread in between. A
 * member has one, for one thread at a time; only {@link #wake} belongs to any.
 */
public interface Doorbell {
    /** Tells whether there is an unbroken link to this very member. */
    boolean isLinked(int slot, long incarnation);

    /** Links to a slot's member, for as long as both live, and tells whether that worked. */
    boolean link(int slot, long incarnation);

    /**
     * Sleeps until a linked peer rings or is gone, the thread is interrupted, or the time is up.
     *
     * @param only the slots to hear, or null for all
     */
    void await(long timeoutMillis, @Nullable BitSet only) throws IOException;

    /** Makes {@link #await} return. */
    void wake();
}
