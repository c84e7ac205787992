package dev.conclave.lock;

import dev.conclave.FencedLock;
import dev.conclave.directory.Entry;
import dev.conclave.directory.Gate;
import dev.conclave.directory.Kind;
import dev.conclave.directory.Name;
import dev.conclave.membership.Lifecycle;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/** A handle on a lock. It adds reentry, the uncontended path and reporting to {@link Locks}. */
public final class NamedLock implements FencedLock {
    private final Name name;
    private final Locks locks;
    private final LockProtocol protocol;
    private final Lifecycle lifecycle;
    private final Observers observers;
    private final Runnable afterLateUnlock;

    /** A cache that threads may race on: a gate is safely published by its final fields, and is checked at each use. */
    private @Nullable Gate<Hold> cached;

    /** Creates a handle. It runs {@code afterLateUnlock} when a thread unlocks after the member was closed. */
    public NamedLock(String name, Locks locks, Observers observers, Runnable afterLateUnlock) {
        this.name = new Name(Kind.LOCK, name);
        this.locks = locks;
        this.protocol = locks.protocol();
        this.lifecycle = locks.membership().lifecycle();
        this.observers = observers;
        this.afterLateUnlock = afterLateUnlock;
    }

    @Override
    public String name() {
        return name.text();
    }

    @Override
    public void lock() {
        if (!acquireUncontended()) {
            acquireUninterruptibly(Locks.FOREVER);
        }
    }

    @Override
    public boolean tryLock() {
        return acquireUncontended() || acquireUninterruptibly(0);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        tryLock(Locks.FOREVER, TimeUnit.NANOSECONDS);
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        long timeoutNanos = unit.toNanos(time);
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (acquireUncontended()) {
            return true;
        }
        Gate<Hold> gate = resolve();
        long start = now();
        return reenter(gate) || conclude(locks.acquire(name, gate, timeoutNanos), start);
    }

    private boolean acquireUninterruptibly(long timeoutNanos) {
        Gate<Hold> gate = resolve();
        long start = now();
        return reenter(gate) || conclude(locks.acquireUninterruptibly(name, gate, timeoutNanos), start);
    }

    /** The fast path. It allocates nothing, and reads no clock unless the member is observed. */
    private boolean acquireUncontended() {
        Gate<Hold> gate = cached;
        if (gate == null) {
            gate = resolve();
        }
        if (!gate.tryEnter()) {
            return false;
        }
        boolean won = false;
        try {
            won = !protocol.hasWaiter(gate.entry()) && protocol.attempt(gate);
        } finally {
            if (!won) {
                gate.leave();
            }
        }
        if (won) {
            handOut(gate.local(), Hold.UNTIMED);
        }
        return won;
    }

    private Gate<Hold> resolve() {
        lifecycle.check();
        Gate<Hold> gate = cached;
        if (gate == null || !locks.names().directory().isLive(gate.entry())) {
            gate = locks.names().open(name);
            cached = gate;
        }
        return gate;
    }

    private boolean reenter(Gate<Hold> gate) {
        if (!gate.isMine()) {
            return false;
        }
        gate.local().reentries = Math.incrementExact(gate.local().reentries);
        return true;
    }

    private boolean conclude(@Nullable Gate<Hold> gate, long start) {
        if (gate == null) {
            observers.timedOut(name.text());
            return false;
        }
        cached = gate;
        handOut(gate.local(), start);
        return true;
    }

    private void handOut(Hold hold, long start) {
        hold.handOut();
        hold.acquiredNanos = now();
        if (hold.acquiredNanos != Hold.UNTIMED) {
            long waited = start == Hold.UNTIMED ? 0 : hold.acquiredNanos - start;
            observers.acquired(name.text(), hold.path(), waited, hold.previousHolderDied);
        }
    }

    private long now() {
        return observers.isEmpty() ? Hold.UNTIMED : System.nanoTime();
    }

    @Override
    public void unlock() {
        Gate<Hold> gate = requireHeld();
        Hold hold = gate.local();
        if (hold.reentries > 0) {
            hold.reentries--;
            return;
        }
        long acquiredNanos = hold.acquiredNanos;
        hold.takeBack();
        locks.release(gate);
        long heldNanos = acquiredNanos == Hold.UNTIMED ? 0 : System.nanoTime() - acquiredNanos;
        if (lifecycle.isClosed()) {
            afterLateUnlock.run();
        }
        // Last, since an observer may block.
        if (acquiredNanos != Hold.UNTIMED) {
            observers.released(name.text(), heldNanos);
        }
    }

    @Override
    public long fencingToken() {
        return requireHeld().local().token;
    }

    @Override
    public boolean previousHolderDied() {
        return requireHeld().local().previousHolderDied;
    }

    @Override
    public boolean isHeldByCurrentThread() {
        return held() != null;
    }

    /** The thread may have locked through another handle of this name. */
    private @Nullable Gate<Hold> held() {
        Gate<Hold> gate = cached;
        return gate != null && gate.isMine() ? gate : locks.names().entries().taken(name);
    }

    private Gate<Hold> requireHeld() {
        Gate<Hold> gate = held();
        if (gate == null) {
            throw new IllegalMonitorStateException("This thread does not hold the " + name + ", which is " + holder()
                    + ". Only the thread that locked can unlock or read the token, through the same member.");
        }
        return gate;
    }

    private String holder() {
        if (!lifecycle.isRunning()) {
            return "out of this stopped member's sight";
        }
        Entry entry = locks.names().directory().find(name);
        long owner = entry == null ? 0 : protocol.owner(entry);
        return owner == 0 ? "free" : "held by " + locks.membership().slots().describe(owner);
    }

    @Override
    public Condition newCondition() {
        throw new UnsupportedOperationException("A FencedLock has no conditions");
    }

    @Override
    public String toString() {
        return name + ", " + holder();
    }
}
