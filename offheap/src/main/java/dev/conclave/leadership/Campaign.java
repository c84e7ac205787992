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
import dev.conclave.lock.Rehearsal;
import dev.conclave.membership.Lifecycle;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One member's candidacy. The agent thread calls {@link #step}: on seeing a vacancy it takes the election's lock, looks
 * again, and proclaims itself with the lock's token as its term. The monitor guards this member's standing.
 */
final class Campaign implements Candidacy {
    /** How long a vacancy is left to candidates that have waited longer. They may be frozen. */
    private static final long PATIENCE = SECONDS.toNanos(1);

    private static final long MIN_RETRY = MILLISECONDS.toNanos(1);
    private static final long NOT_LEADING = 0;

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

    /** The member is enrolled already, which keeps the gate's entry from being reclaimed. */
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
        synchronized (changes) {
            while (true) {
                checkOpen();
                lifecycle.check();
                long remaining = timeoutNanos - (System.nanoTime() - start);
                boolean leading = isLeader();
                if (leading || remaining <= 0) {
                    return leading;
                }
                NANOSECONDS.timedWait(changes, remaining);
            }
        }
    }

    private void wakeAwaiters() {
        synchronized (changes) {
            changes.notifyAll();
        }
    }

    @Override
    public synchronized void resign() {
        checkOpen();
        stepDown();
    }

    @Override
    public void close() {
        synchronized (this) {
            if (closed) {
                return;
            }
            closed = true;
            stepDown();
            if (!lifecycle.areRegistersLost()) {
                board.withdraw(slot);
            }
            locks.peers().announce();
            notifier.finish();
            wakeAwaiters();
        }
        onClose.accept(this);
    }

    /** Stops leading because the member has failed. Its standing stays, so nobody takes over before it is closed. */
    synchronized void abandon() {
        if (dropClaim()) {
            notifier.tell(term, false);
        }
        wakeAwaiters();
    }

    /** Does what is due, and returns in how many nanoseconds to call again if nothing wakes the agent before. */
    synchronized long step() {
        if (closed || isLeader()) {
            return Long.MAX_VALUE;
        }
        // If this member still believes that it leads, it was deposed.
        stepDown();
        Reign reign = board.reign();
        long remaining = remainingNanos(reign);
        if (reign != null && remaining > 0) {
            vacant = false;
            locks.peers().watch(reign.slot());
            Rehearsal.runOnce(locks.membership());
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
        board.proclaim(slot, next, System.currentTimeMillis());
        term = next;
        claim = LeaderBoard.leaderValue(slot, next);
        vacant = false;
        wakeAwaiters();
        notifier.tell(next, true);
    }

    /**
     * In this order, so that {@link #isLeader} is false before anybody can see the vacancy, and the listener hears
     * last.
     */
    private void stepDown() {
        if (!dropClaim()) {
            return;
        }
        if (!lifecycle.areRegistersLost()) {
            board.resign(slot, term);
            locks.peers().announce();
        }
        notifier.tell(term, false);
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
