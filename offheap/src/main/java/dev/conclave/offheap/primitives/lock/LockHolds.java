package dev.conclave.offheap.primitives.lock;

import dev.conclave.ConclaveObserver;
import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.WinPath;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.primitives.hold.Events;
import dev.conclave.offheap.primitives.hold.FencedClaim;
import dev.conclave.offheap.primitives.hold.Holds;
import dev.conclave.offheap.primitives.hold.Lines;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Gives holds of one member's plain locks. */
public final class LockHolds {
    private final Holds holds;
    private final Locks locks;
    private final Lifecycle lifecycle;
    private final ConclaveObserver observer;

    public LockHolds(Holds holds, Locks locks, Lifecycle lifecycle, ConclaveObserver observer) {
        this.holds = holds;
        this.locks = locks;
        this.lifecycle = lifecycle;
        this.observer = observer;
    }

    /** Throws if the calling thread is about to wait for a hold of a lock that it has locked. */
    public static void refuseToWaitForItself(FencedLock lock, Name name, long timeoutNanos) {
        if (timeoutNanos > 0 && lock.isHeldByCurrentThread()) {
            throw new IllegalStateException("This thread has locked the " + name
                    + ", so it would wait for itself: a hold is not reentrant. Unlock first, or lock again instead.");
        }
    }

    Hold hold(FencedLock lock, Name name) {
        return await(lock, name, Holds.FOREVER).orElseThrow();
    }

    Optional<Hold> tryHold(FencedLock lock, Name name, Duration timeout) {
        return await(lock, name, Holds.nanos(timeout));
    }

    CompletableFuture<Hold> holdAsync(FencedLock lock, Name name) {
        return holds.awaitAsync(new LockClaim(lock, name), Function.identity());
    }

    private Optional<Hold> await(FencedLock lock, Name name, long timeoutNanos) {
        refuseToWaitForItself(lock, name, timeoutNanos);
        return holds.await(new LockClaim(lock, name), timeoutNanos);
    }

    private final class LockClaim implements FencedClaim, Events {
        private final FencedLock lock;
        private final Acquisition acquisition;
        private WinPath path = WinPath.FAST;

        LockClaim(FencedLock lock, Name name) {
            this.lock = lock;
            this.acquisition = new Acquisition(locks, lifecycle, name);
        }

        @Override
        public Object line() {
            return lock;
        }

        @Override
        public String name() {
            return lock.name();
        }

        @Override
        public long poll() {
            long nap = acquisition.poll();
            handOutIf(nap == GRANTED);
            return nap;
        }

        @Override
        public boolean tryNow() {
            return handOutIf(acquisition.tryNow());
        }

        @Override
        public boolean await(Lines lines, long timeoutNanos) throws InterruptedException {
            return handOutIf(acquisition.await(timeoutNanos));
        }

        private boolean handOutIf(boolean won) {
            if (won) {
                acquisition.handOut();
                path = acquisition.path();
            }
            return won;
        }

        @Override
        public long token() {
            return acquisition.token();
        }

        @Override
        public boolean previousHolderDied() {
            return acquisition.previousHolderDied();
        }

        @Override
        public void release() {
            acquisition.release();
        }

        @Override
        public Events events() {
            return this;
        }

        @Override
        public void granted(long waitNanos, boolean previousHolderDied) {
            observer.acquired(name(), path, waitNanos, previousHolderDied);
        }

        @Override
        public void released(long heldNanos) {
            observer.released(name(), heldNanos);
        }

        @Override
        public void timedOut() {
            observer.timedOut(name());
        }
    }
}
