package dev.conclave.offheap.primitives.lock;

import dev.conclave.WinPath;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.primitives.hold.Claim;
import dev.conclave.offheap.primitives.hold.ClaimNaps;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One acquisition of a name's lock that belongs to no thread, from the first look to the release. It takes the same
 * gate and runs the same protocol as a thread does, so it excludes threads and other acquisitions alike. It disowns the
 * gate as soon as it has it, so no thread can take it for its own and reenter. Its callers must take turns;
 * the monitor is against an {@linkplain Gate#setEviction eviction}.
 */
public final class Acquisition {
    private final Locks locks;
    private final Lifecycle lifecycle;
    private final Name name;
    private final long start = System.nanoTime();

    /** Taken while it is set. The lock is held if there is no waiter as well. */
    private @Nullable Gate<LockState> gate;

    private @Nullable Waiter waiter;

    public Acquisition(Locks locks, Lifecycle lifecycle, Name name) {
        this.locks = locks;
        this.lifecycle = lifecycle;
        this.name = name;
    }

    /** As {@link Claim#poll}. */
    public long poll() {
        long nap = look();
        while (nap == Waiter.STALE) {
            // Outside the monitor, since opening may evict another acquisition.
            if (!beginWait(locks.open(name))) {
                lifecycle.check();
                // A thread that unlocks wakes only other threads.
                return ClaimNaps.unwoken(System.nanoTime() - start);
            }
            nap = look();
        }
        return nap == Waiter.WON ? Claim.GRANTED : nap;
    }

    /** As {@link Waiter#poll}. Having no gate counts as having a stale one. */
    private synchronized long look() {
        Waiter current = waiter;
        if (current == null) {
            return gate == null ? Waiter.STALE : Waiter.WON;
        }
        long nap = current.poll(start);
        if (nap == Waiter.WON) {
            endWait(current);
        } else if (nap == Waiter.STALE) {
            release();
        }
        return nap;
    }

    /** A replacer that comes too early to see the eviction is let in by the look that follows this. */
    private synchronized boolean beginWait(Gate<LockState> wanted) {
        if (!wanted.tryEnter()) {
            return false;
        }
        try {
            wanted.disown();
            Runnable eviction = () -> stopWaitingAt(wanted);
            waiter = locks.waiterAt(wanted);
            gate = wanted;
            wanted.setEviction(eviction);
            return true;
        } finally {
            if (gate == null) {
                wanted.leave();
            }
        }
    }

    private void endWait(Waiter current) {
        waiter = null;
        Objects.requireNonNull(gate).setEviction(null);
        current.end();
    }

    private synchronized void stopWaitingAt(Gate<LockState> stale) {
        if (waiter != null && stale.equals(gate)) {
            release();
        }
    }

    /** As {@link Claim#tryNow}. */
    public boolean tryNow() {
        if (isHeld()) {
            return true;
        }
        release();
        return adopt(locks.acquireUninterruptibly(name, locks.open(name), 0));
    }

    /** Waits on the calling thread, among the threads that lock. It takes the place of polling. */
    public boolean await(long timeoutNanos) throws InterruptedException {
        return adopt(locks.acquire(name, locks.open(name), timeoutNanos));
    }

    private synchronized boolean adopt(@Nullable Gate<LockState> won) {
        if (won != null) {
            won.disown();
            gate = won;
        }
        return won != null;
    }

    private synchronized boolean isHeld() {
        return gate != null && waiter == null;
    }

    /** Marks the held lock as the user's, so that closing the member does not wait for it. */
    public void handOut() {
        state().handOut();
    }

    /** The entry whose lock is held. */
    public Entry entry() {
        return Objects.requireNonNull(gate).entry();
    }

    public long token() {
        return state().token();
    }

    public boolean previousHolderDied() {
        return state().previousHolderDied;
    }

    WinPath path() {
        return state().path();
    }

    private LockState state() {
        return Objects.requireNonNull(gate).local();
    }

    /** Releases the lock or ends the wait, if there is either. */
    public synchronized void release() {
        Gate<LockState> taken = gate;
        if (taken == null) {
            return;
        }
        if (waiter == null) {
            gate = null;
            taken.local().takeBack();
            locks.release(taken);
            return;
        }
        try {
            endWait(waiter);
        } finally {
            gate = null;
            taken.leave();
        }
    }
}
