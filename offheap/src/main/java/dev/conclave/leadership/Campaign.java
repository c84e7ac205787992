package dev.conclave.leadership;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.Candidacy;
import dev.conclave.core.register.Registers;
import dev.conclave.directory.Gate;
import dev.conclave.directory.Name;
import dev.conclave.leadership.LeaderBoard.Reign;
import dev.conclave.lock.Hold;
import dev.conclave.lock.Locks;
import dev.conclave.membership.Lifecycle;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One member's candidacy. The agent thread calls {@link #step}: on seeing a vacancy it takes the election's lock, looks
 * again, and proclaims itself with the lock's token as its term. Resigning and closing allocate
 * nothing, so they work on a full heap.
 */
final class Campaign implements Candidacy {
    /** How long a vacancy is left to candidates that have waited longer. They may be frozen. */
    private static final long PATIENCE = SECONDS.toNanos(1);

    private static final long MIN_RETRY = MILLISECONDS.toNanos(1);
    private static final long NOT_LEADING = 0;

    /** How often a thread that waits to lead checks that the agent thread is at work. */
    private static final long AGENT_CHECK = MILLISECONDS.toNanos(500);

    private final Name name;
    private final Locks locks;
    private final Gate<Hold> gate;
    private final LeaderBoard board;
    private final Notifier notifier;
    private final Consumer<Campaign> onClose;
    private final Lifecycle lifecycle;
    private final LeaseTimer leaseTimer;
    private final Registers registers;
    private final int leaderRegister;
    private final int slot;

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
    private boolean vacant;
    private long vacantSince;

    /** The caller enrols the member, which keeps the gate's entry from being reclaimed. */
    Campaign(
            Name name, Locks locks, Gate<Hold> gate, LeaderBoard board, Notifier notifier, Consumer<Campaign> onClose) {
        this.name = name;
        this.locks = locks;
        this.gate = gate;
        this.board = board;
        this.notifier = notifier;
        this.onClose = onClose;
        this.lifecycle = locks.membership().lifecycle();
        this.leaseTimer = new LeaseTimer(locks.membership().slots());
        this.registers = locks.membership().registers();
        this.leaderRegister = board.leaderRegister();
        this.slot = locks.membership().member().slot();
    }

    String election() {
        return name.text();
    }

    @Override
    public boolean isLeader() {
        long mine = claim;
        return mine != NOT_LEADING && registers.read(leaderRegister) == mine;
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
            if (locks.peers().isOverdue()) {
                stepInPlaceOfAgent();
            }
        }
    }

    private void stepInPlaceOfAgent() {
        synchronized (standing) {
            // While the candidacy is open, its member cannot have left.
            if (!closed && lifecycle.isRunning()) {
                locks.membership().undertaker().buryAllDead();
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
            if (!lifecycle.areRegistersLost()) {
                board.withdraw(slot);
            }
            locks.peers().announce();
            notifier.expectNoMoreTerms();
            onClose.accept(this);
            notifier.finish(wasLeading ? term : Notifier.NO_TERM);
            wakeAwaiters();
        }
    }

    /** Stops leading because the member has failed. Its standing stays, so nobody takes over before it is closed. */
    void abandon() {
        synchronized (standing) {
            if (dropClaim()) {
                notifier.ended(term);
            }
            wakeAwaiters();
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
        Reign reign = board.reign();
        long remaining = remainingNanos(reign);
        if (reign != null && remaining > 0) {
            vacant = false;
            locks.peers().watch(reign.slot());

            // Looking four times per lease bounds how late the last heartbeat is noticed.
            return remaining == Long.MAX_VALUE
                    ? remaining
                    : Math.min(remaining, locks.membership().slots().leaseNanos(reign.slot()) / 4);
        }
        long now = System.nanoTime();
        if (!vacant) {
            vacant = true;
            vacantSince = now;
        }
        if (now - vacantSince >= PATIENCE || isFirstInLine()) {
            tryToLead();
        }
        return Math.max(MIN_RETRY, (now - vacantSince) / 8);
    }

    private long remainingNanos(@Nullable Reign reign) {
        return reign == null ? 0 : leaseTimer.remainingNanos(reign);
    }

    private boolean isFirstInLine() {
        int ahead = board.nextAheadOf(slot, 0);
        for (int other = ahead; other >= 0; other = board.nextAheadOf(slot, other + 1)) {
            locks.peers().watch(other);
        }
        return ahead < 0;
    }

    private void tryToLead() {
        if (!gate.tryEnter()) {
            return;
        }
        boolean locked = false;
        try {
            locked = locks.protocol().tryNow(gate);
            if (locked && remainingNanos(board.reign()) <= 0) {
                beginTerm(gate.local().token());
            }
        } finally {
            if (locked) {
                locks.release(gate);
            } else {
                gate.leave();
            }
        }
    }

    private void beginTerm(long next) {
        notifier.reserve();
        board.proclaim(slot, next, System.currentTimeMillis());
        term = next;
        claim = LeaderBoard.leaderValue(slot, next);
        vacant = false;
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
            locks.peers().announce();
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
            throw new IllegalStateException("This candidacy in the " + name + " is closed. Join again for a new one.");
        }
    }

    @Override
    public String toString() {
        return "candidacy in the " + name;
    }
}
