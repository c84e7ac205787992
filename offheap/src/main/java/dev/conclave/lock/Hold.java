package dev.conclave.lock;

import dev.conclave.WinPath;
import dev.conclave.core.election.Outcome;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongArray;

/** What a member knows about its hold on one entry's lock. The entry's gate guards it. */
@SuppressWarnings("EnumOrdinal") // The ordinals index a private array, and are never stored.
public final class Hold {
    /** In place of a time of acquisition that nobody observed. */
    static final long UNTIMED = Long.MIN_VALUE;

    int bank;
    long token;
    boolean previousHolderDied;
    Outcome outcome = Outcome.LOST;
    int reentries;
    long acquiredNanos = UNTIMED;

    /** Whether the user's code has the lock, and so may keep it for any time. Read by a closing thread. */
    final AtomicBoolean handedOut = new AtomicBoolean();

    /** Counted per entry because the gate makes that a plain increment. */
    private final AtomicLongArray wins = new AtomicLongArray(Outcome.values().length);

    /** The fencing token of the current hold. */
    public long token() {
        return token;
    }

    void countWin() {
        // An opaque write is enough: this is the only writer, and readers want a count, not an order.
        wins.setOpaque(outcome.ordinal(), wins.getPlain(outcome.ordinal()) + 1);
    }

    long wins(WinPath path) {
        return wins.get(Outcome.valueOf(path.name()).ordinal());
    }

    WinPath path() {
        return switch (outcome) {
            case FAST -> WinPath.FAST;
            case CHAIN -> WinPath.CHAIN;
            case FALLBACK -> WinPath.FALLBACK;
            case RECOVERED -> WinPath.RECOVERED;
            case LOST -> throw new IllegalStateException("The lock is not held");
        };
    }
}
