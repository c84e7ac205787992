package dev.conclave.offheap.primitives.readwrite;

import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.SharedPins;
import dev.conclave.offheap.primitives.hold.Holds;
import dev.conclave.offheap.primitives.lock.LockHolds;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A handle on the exclusive side of a read-write lock. A thread that locks it gets a hold, which it can reenter. */
final class WriteLock extends Handle implements FencedLock {
    /** A thread's write lock: a hold that only this thread can reach. */
    static final class Writing {
        final Thread thread = Thread.currentThread();
        final Hold hold;
        int reentries;

        Writing(Hold hold) {
            this.hold = hold;
        }
    }

    private final Name ownStripe;
    private final Supplier<WriteClaim> claims;
    private final Map<Name, Writing> writings;
    private final SharedPins<ReadPin> readPins;
    private final Holds holds;

    WriteLock(
            Name main,
            Name ownStripe,
            Supplier<WriteClaim> claims,
            Map<Name, Writing> writings,
            SharedPins<ReadPin> readPins,
            Holds holds,
            Lifecycle lifecycle) {
        super(main, lifecycle);
        this.ownStripe = ownStripe;
        this.claims = claims;
        this.writings = writings;
        this.readPins = readPins;
        this.holds = holds;
    }

    @Override
    public void lock() {
        if (!reenter()) {
            adopt(holds.awaitUninterruptibly(claim(), true));
        }
    }

    @Override
    public boolean tryLock() {
        return reenter() || adopt(holds.awaitUninterruptibly(claim(), false));
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        tryLock(Holds.FOREVER, TimeUnit.NANOSECONDS);
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        long timeoutNanos = unit.toNanos(time);
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return reenter() || adopt(holds.awaitInterruptibly(claim(), timeoutNanos));
    }

    @Override
    public Hold hold() {
        return hold(Holds.FOREVER).orElseThrow();
    }

    @Override
    public Optional<Hold> tryHold(Duration timeout) {
        return hold(Holds.nanos(timeout));
    }

    private Optional<Hold> hold(long timeoutNanos) {
        LockHolds.refuseToWaitForItself(this, name, timeoutNanos);
        return holds.await(claim(), timeoutNanos);
    }

    /** A reader may ask for this, since it can unlock while the future waits. */
    @Override
    public CompletableFuture<Hold> holdAsync() {
        return holds.awaitAsync(claims.get(), Function.identity());
    }

    private WriteClaim claim() {
        if (!isHeldByCurrentThread() && ReadPin.isReadByCurrentThread(readPins, ownStripe)) {
            throw new IllegalStateException("This thread holds the " + name + " for reading, and cannot upgrade: it"
                    + " would wait for itself. Unlock the read lock first, and check again what was read.");
        }
        return claims.get();
    }

    private boolean reenter() {
        lifecycle.check();
        Writing writing = held();
        if (writing != null) {
            writing.reentries = Math.incrementExact(writing.reentries);
        }
        return writing != null;
    }

    private boolean adopt(Optional<Hold> won) {
        won.ifPresent(hold -> writings.put(name, new Writing(hold)));
        return won.isPresent();
    }

    @Override
    public void unlock() {
        Writing writing = requireHeld();
        if (writing.reentries > 0) {
            writing.reentries--;
            return;
        }
        writings.remove(name);
        writing.hold.close();
    }

    @Override
    public long fencingToken() {
        return requireHeld().hold.fencingToken();
    }

    @Override
    public boolean previousHolderDied() {
        return requireHeld().hold.previousHolderDied();
    }

    @Override
    public boolean isHeldByCurrentThread() {
        return held() != null;
    }

    private @Nullable Writing held() {
        Writing writing = writings.get(name);
        return writing != null && writing.thread == Thread.currentThread() ? writing : null;
    }

    private Writing requireHeld() {
        Writing writing = held();
        if (writing == null) {
            throw new IllegalMonitorStateException(
                    "This thread does not hold the " + name
                            + " for writing. Only the thread that locked can unlock or read the token, through the same member.");
        }
        return writing;
    }

    @Override
    public Condition newCondition() {
        throw new UnsupportedOperationException("A FencedLock has no conditions");
    }
}
