package dev.conclave.lock;

import dev.conclave.WinPath;
import dev.conclave.core.election.Outcome;
import dev.conclave.directory.ReleasedFlags;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongArray;

/** What a member knows about its hold on one entry's lock. The entry's gate guards it. */
@SuppressWarnings("EnumOrdinal") // The ordinals never leave this class.
public final class Hold {
    /** In place of a time of acquisition that nobody observed. */
    static final long UNTIMED = Long.MIN_VALUE;

    private static final Outcome[] OUTCOMES = Outcome.values();
    private static final VarHandle HANDED_OUT = ReleasedFlags.find(MethodHandles.lookup(), "handedOut");

    int bank;
    long token;
    boolean previousHolderDied;
    int reentries;
    long acquiredNanos = UNTIMED;

    /** An ordinal, because storing a reference in an old object costs G1 a fence. */
    private int outcome;

    /** Whether the user's code has the lock, and so may keep it for any time. Read by a closing thread. */
    private volatile boolean handedOut;

    /** Counted per entry because the gate makes that a plain increment. */
    private final AtomicLongArray wins = new AtomicLongArray(OUTCOMES.length);

    /** The fencing token of the current hold. */
    public long token() {
        return token;
    }

    void setOutcome(Outcome won) {
        outcome = won.ordinal();
    }

    void handOut() {
        // An opaque write is enough: this is the only writer, and readers want a count, not an order.
        wins.setOpaque(outcome, wins.getPlain(outcome) + 1);
        // A release write is enough: a closer that misses it sees the gate taken, and looks again.
        HANDED_OUT.setRelease(this, true);
    }

    void takeBack() {
        // A release write is enough: leaving the gate is fenced, and comes before the look at the lifecycle.
        HANDED_OUT.setRelease(this, false);
    }

    boolean isHandedOut() {
        return handedOut;
    }

    long wins(WinPath path) {
        return wins.get(Outcome.valueOf(path.name()).ordinal());
    }

    WinPath path() {
        return WinPath.valueOf(OUTCOMES[outcome].name());
    }
}
