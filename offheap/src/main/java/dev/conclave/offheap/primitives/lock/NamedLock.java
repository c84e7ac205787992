package dev.conclave.offheap.primitives.lock;

import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Gates;
import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.RecentGates;
import dev.conclave.support.Observers;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/** A handle on a lock. It adds reentry, the uncontended path and reporting to {@link Locks}. */
public final class NamedLock extends Handle implements FencedLock {
    private final Gates<LockState> gates;
    private final Locks locks;
    private final LockProtocol protocol;

    private final RecentGates<LockState> recent;
    private final Observers observers;
    private final Runnable afterLateUnlock;
    private final LockHolds holds;

    /** A cache that threads may race on: a gate is safely published by its final fields, and is checked at each use. */
    private @Nullable Gate<LockState> cached;

    /** Creates a handle. It runs {@code afterLateUnlock} when a thread unlocks after the member was closed. */
    public NamedLock(
            String name,
            RecentGates<LockState> recent,
            Gates<LockState> gates,
            Locks locks,
            LockProtocol protocol,
            Lifecycle lifecycle,
            Observers observers,
            Runnable afterLateUnlock,
            LockHolds holds) {
        this(recent.find(name), name, recent, gates, locks, protocol, lifecycle, observers, afterLateUnlock, holds);
    }

    private NamedLock(
            @Nullable Gate<LockState> known,
            String name,
            RecentGates<LockState> recent,
            Gates<LockState> gates,
            Locks locks,
            LockProtocol protocol,
            Lifecycle lifecycle,
            Observers observers,
            Runnable afterLateUnlock,
            LockHolds holds) {
        super(known != null ? known.name() : new Name(Kind.LOCK, name), lifecycle);
        this.cached = known;
        this.recent = recent;
        this.gates = gates;
        this.locks = locks;
        this.protocol = protocol;
        this.observers = observers;
        this.afterLateUnlock = afterLateUnlock;
        this.holds = holds;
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
        Gate<LockState> gate = resolve();
        long start = now();
        return reenter(gate) || conclude(locks.acquire(name, gate, timeoutNanos), start);
    }

    private boolean acquireUninterruptibly(long timeoutNanos) {
        Gate<LockState> gate = resolve();
        long start = now();
        return reenter(gate) || conclude(locks.acquireUninterruptibly(name, gate, timeoutNanos), start);
    }

    /** The fast path. It allocates nothing, and reads no clock unless the member is observed. */
    private boolean acquireUncontended() {
        Gate<LockState> gate = cached;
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
            handOut(gate.local(), LockState.UNTIMED);
        }
        return won;
    }

    private Gate<LockState> resolve() {
        lifecycle.check();
        Gate<LockState> gate = cached;
        if (gate == null || !protocol.isLive(gate.entry())) {
            boolean wasKnown = gate != null;
            gate = locks.open(name);
            cached = gate;
            if (wasKnown || gate.isReopenedBy(name)) {
                recent.add(gate);
            }
        }
        return gate;
    }

    private boolean reenter(Gate<LockState> gate) {
        if (!gate.isMine()) {
            return false;
        }
        gate.local().reentries = Math.incrementExact(gate.local().reentries);
        return true;
    }

    private boolean conclude(@Nullable Gate<LockState> gate, long start) {
        if (gate == null) {
            observers.timedOut(name.text());
            return false;
        }
        cached = gate;
        handOut(gate.local(), start);
        return true;
    }

    private void handOut(LockState hold, long start) {
        hold.handOut();
        hold.acquiredNanos = now();
        if (hold.acquiredNanos != LockState.UNTIMED) {
            long waited = start == LockState.UNTIMED ? 0 : hold.acquiredNanos - start;
            observers.acquired(name.text(), hold.path(), waited, hold.previousHolderDied);
        }
    }

    private long now() {
        return observers.isEmpty() ? LockState.UNTIMED : System.nanoTime();
    }

    @Override
    public void unlock() {
        Gate<LockState> gate = requireHeld();
        LockState hold = gate.local();
        if (hold.reentries > 0) {
            hold.reentries--;
            return;
        }
        long acquiredNanos = hold.acquiredNanos;
        hold.takeBack();
        locks.release(gate);
        long heldNanos = acquiredNanos == LockState.UNTIMED ? 0 : System.nanoTime() - acquiredNanos;
        if (lifecycle.isClosed()) {
            afterLateUnlock.run();
        }
        // Last, since an observer may block.
        if (acquiredNanos != LockState.UNTIMED) {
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
    private @Nullable Gate<LockState> held() {
        Gate<LockState> gate = cached;
        return gate != null && gate.isMine() ? gate : gates.taken(name);
    }

    private Gate<LockState> requireHeld() {
        Gate<LockState> gate = held();
        if (gate == null) {
            throw new IllegalMonitorStateException("This thread does not hold the " + name + ", which is " + holder()
                    + ". Only the thread that locked can unlock or read the token, through the same member.");
        }
        return gate;
    }

    private String holder() {
        return lifecycle.isRunning() ? protocol.describeHolder(name) : "out of this stopped member's sight";
    }

    @Override
    public Hold hold() {
        return holds.hold(this, name);
    }

    @Override
    public Optional<Hold> tryHold(Duration timeout) {
        return holds.tryHold(this, name, timeout);
    }

    @Override
    public CompletableFuture<Hold> holdAsync() {
        return holds.holdAsync(this, name);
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
