package dev.conclave.offheap.primitives.election;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.Candidacy;
import dev.conclave.offheap.members.DeadMembers;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.names.Name;
import dev.conclave.support.Notifier;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * One member's candidacy. The agent thread calls {@link #step}, and when its {@link Succession} finds a vacancy, it
 * proclaims itself with the lock's token as its term. Resigning and closing allocate nothing, so they work on a full heap.
 */
public final class Campaign implements Candidacy {

    private static final long NOT_LEADING = 0;

    /** How often a thread that waits to lead checks that the agent thread is at work. */
    private static final long AGENT_CHECK = MILLISECONDS.toNanos(500);

    private final Name name;
    private final Succession succession;
    private final PeerWatch peers;
    private final DeadMembers deadMembers;
    private final LeaderBoard board;
    private final Notifier notifier;
    private final Consumer<Campaign> onClose;
    private final Lifecycle lifecycle;
    private final int slot;
    private final LongConsumer beginTerm = this::beginTerm;

    /** Guards this member's standing. It is not {@code this}, which user code has and could lock. */
    private final Object standing = new Object();

    /**
     * What {@link #awaitLeadership} waits on. It is apart, so that a new leader starts before the agent has finished.
     */
    private final Object changes = new Object();

    /** What the leader register holds for as long as this member's term lasts. */
    private volatile long claim = NOT_LEADING;

    private volatile long term;
    private volatile boolean closed;

    /** Whether a failure cut a term short, and the application has yet to say that its work is over. */
    private boolean unfinished;

    private boolean hasSlot = true;

    /** The caller enrols the member, which keeps the election's entry from being reclaimed. */
    Campaign(
            Name name,
            Succession succession,
            LeaderBoard board,
            int slot,
            PeerWatch peers,
            DeadMembers deadMembers,
            Lifecycle lifecycle,
            Notifier notifier,
            Consumer<Campaign> onClose) {
        this.name = name;
        this.succession = succession;
        this.board = board;
        this.slot = slot;
        this.peers = peers;
        this.deadMembers = deadMembers;
        this.lifecycle = lifecycle;
        this.notifier = notifier;
        this.onClose = onClose;
    }

    String election() {
        return name.text();
    }

    @Override
    public boolean isLeader() {
        long mine = claim;
        return mine != NOT_LEADING && board.shows(mine);
    }

    @Override
    public long term() {
        checkOpen();
        return term;
    }

    @Override
    public boolean awaitLeadership(Duration timeout) throws InterruptedException {
        long timeoutNanos = Math.max(0, NANOSECONDS.convert(timeout));
        long start = System.nanoTime();
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        while (true) {
            synchronized (changes) {
                checkOpen();
                lifecycle.check();
                long remaining = timeoutNanos - (System.nanoTime() - start);
                boolean leading = isLeader();
                if (leading || remaining <= 0) {
                    return leading;
                }
                NANOSECONDS.timedWait(changes, Math.min(remaining, AGENT_CHECK));
            }
            if (peers.isOverdue()) {
                stepInPlaceOfAgent();
            }
        }
    }

    private void stepInPlaceOfAgent() {
        synchronized (standing) {
            // While the candidacy is open, its member cannot have left.
            if (!closed && lifecycle.isRunning()) {
                deadMembers.evictAllDead();
                step();
            }
        }
    }

    private void wakeAwaiters() {
        synchronized (changes) {
            changes.notifyAll();
        }
    }

    @Override
    public void resign() {
        synchronized (standing) {
            checkOpen();
            unfinished = false;
            if (stepDown()) {
                notifier.ended(term);
            }
        }
    }

    /** The listener hears last, so that it can join again from inside {@code revoked}. */
    @Override
    public void close() {
        synchronized (standing) {
            if (closed) {
                return;
            }
            closed = true;
            boolean wasLeading = stepDown();
            if (hasSlot && !lifecycle.areRegistersLost()) {
                board.withdraw(slot);
            }
            peers.announce();
            notifier.expectNoMoreTerms();
            onClose.accept(this);
            notifier.finish(wasLeading ? term : Notifier.NO_TERM);
            wakeAwaiters();
        }
    }

    /** Stops leading because the member has failed. Its standing stays, so nobody takes over under the leader's work. */
    void abandon() {
        synchronized (standing) {
            if (dropClaim()) {
                unfinished = true;
                notifier.ended(term);
            }
            wakeAwaiters();
        }
    }

    /** Tells whether the application may still be at work in a term that was {@linkplain #abandon abandoned}. */
    boolean isUnfinished() {
        synchronized (standing) {
            return unfinished;
        }
    }

    /** Tells whether the listener has returned from hearing of the end of the last term. */
    public boolean hasListenerFinished() {
        return term != Notifier.NO_TERM && notifier.hasWoundDown(term);
    }

    /** The member is about to free its slot, whose registers may then be another member's. */
    void giveUpSlot() {
        synchronized (standing) {
            hasSlot = false;
        }
    }

    /** Does what is due, and returns in how many nanoseconds to call again if nothing wakes the agent before. */
    long step() {
        synchronized (standing) {
            return closed || !lifecycle.isRunning() || isLeader() ? Long.MAX_VALUE : follow();
        }
    }

    private long follow() {
        // If this member still believes that it leads, it was deposed.
        if (stepDown()) {
            notifier.ended(term);
        }
        return succession.step(beginTerm);
    }

    private void beginTerm(long next) {
        notifier.reserve();
        board.proclaim(slot, next, System.currentTimeMillis());
        term = next;
        claim = LeaderBoard.leaderValue(slot, next);

        wakeAwaiters();
        notifier.began(next);
    }

    /** Tells whether a term ended. {@link #isLeader} is false before anybody can see the vacancy. */
    private boolean stepDown() {
        if (!dropClaim()) {
            return false;
        }
        if (!lifecycle.areRegistersLost()) {
            board.resign(slot, term);
            peers.announce();
        }
        return true;
    }

    private boolean dropClaim() {
        boolean wasLeading = claim != NOT_LEADING;
        claim = NOT_LEADING;
        return wasLeading;
    }

    private void checkOpen() {
        if (closed) {
            throw closed(name);
        }
    }

    public static IllegalStateException closed(Name election) {
        return new IllegalStateException("This candidacy in the " + election + " is closed. Join again for a new one.");
    }

    @Override
    public String toString() {
        return "candidacy in the " + name;
    }
}
