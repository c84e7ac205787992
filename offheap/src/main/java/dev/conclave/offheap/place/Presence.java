package dev.conclave.offheap.place;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A member's own signs of life, and its hold on the registers. Closing ends both. */
public interface Presence extends Closeable {
    /** Restores a sign of life that may have been lost unnoticed. */
    void renew() throws IOException;

    /** Tells whether the registers may still be touched. */
    boolean areRegistersWhole() throws IOException;

    /** Tells whether a joiner would open these very registers. Whatever goes wrong counts as no. */
    boolean areRegistersInPlace();

    /** Ends the signs of life, and {@link #keepJoinersOut}, but keeps the registers. Call it after freeing the slot. */
    void endSignsOfLife() throws IOException;

    /** Tells, after {@link #endSignsOfLife}, whether anybody shows one for these registers, with or without a slot. */
    boolean seesOtherUser() throws IOException;

    /** Keeps all joiners out, because the registers no longer show what this member holds. Call it regularly. */
    void keepJoinersOut() throws IOException;

    /** Says why a joiner could no longer find this member, or returns null while all is well. */
    @Nullable
    String loss();
}
