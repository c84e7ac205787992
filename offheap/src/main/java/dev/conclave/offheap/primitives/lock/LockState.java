package dev.conclave.offheap.primitives.lock;

import dev.conclave.WinPath;
import dev.conclave.core.election.Outcome;
import dev.conclave.offheap.runtime.ReleasedFlags;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;

/** What a member knows about one entry's lock, above all its own hold. The entry's gate guards it. */
@SuppressWarnings("EnumOrdinal") // The ordinals never leave this class.
public final class LockState {
    /** In place of a time of acquisition that nobody observed. */
    static final long UNTIMED = Long.MIN_VALUE;

    private static final WinPath[] PATHS = WinPath.values();
    private static final VarHandle HANDED_OUT = ReleasedFlags.find(MethodHandles.lookup(), "handedOut");

    int bank;
    long token;
    boolean previousHolderDied;
    int reentries;
    long acquiredNanos = UNTIMED;
    /** How many rounds in a row this member has won alone. */
    int streak;

    /** The generation of the entry in which this member abandoned its round in order to resume it, or zero. */
    long keptIn;

    /** The hint that began this member's latest slice. */
    long ownSlice;

    final Pace pace = new Pace();
    final DeferralLimit deferral = new DeferralLimit();

    /** An ordinal, because storing a reference in an old object costs G1 a fence. */
    private int path;

    /** Whether the user's code has the lock, and so may keep it for any time. Read by a closing thread. */
    private volatile boolean handedOut;

    /** Counted per entry because the gate makes that a plain increment. */
    private final AtomicLongArray wins = new AtomicLongArray(PATHS.length);

    /** Makes the state of each new entry. It is no lambda, whose linking would slow a JVM's first open. */
    public enum Factory implements Supplier<LockState> {
        INSTANCE;

        @Override
        public LockState get() {
            return new LockState();
        }
    }

    /** The fencing token of the current hold. */
    public long token() {
        return token;
    }

    /** Whether the current hold follows a death. */
    public boolean previousHolderDied() {
        return previousHolderDied;
    }

    void setOutcome(Outcome won) {
        path = pathOf(won).ordinal();
    }

    private static WinPath pathOf(Outcome won) {
        return switch (won) {
            case FAST -> WinPath.FAST;
            case CHAIN -> WinPath.CHAIN;
            case FALLBACK -> WinPath.FALLBACK;
            case RECOVERED -> WinPath.RECOVERED;
            case LOST -> throw new IllegalArgumentException("A loser has no hold");
        };
    }

    void handOut() {
        // An opaque write is enough: this is the only writer, and readers want a count, not an order.
        wins.setOpaque(path, wins.getPlain(path) + 1);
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

    long wins(WinPath wanted) {
        return wins.get(wanted.ordinal());
    }

    WinPath path() {
        return PATHS[path];
    }
}
