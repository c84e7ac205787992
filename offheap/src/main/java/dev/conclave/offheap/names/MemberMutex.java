package dev.conclave.offheap.names;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.runtime.ReleasedFlags;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import org.jspecify.annotations.Nullable;

/**
 * A mutex between the threads of one member, which turns them away once the member has stopped.
 *
 * <p>A thread takes the mutex and then checks the lifecycle; a closer stops the lifecycle and then waits for the
 * mutexes to be free. So no thread writes a register under a slot that its member has left.
 */
@SuppressWarnings("serial")
public class MemberMutex extends AbstractQueuedSynchronizer {
    private static final int FREE = 0;
    private static final int TAKEN = 1;

    private static final VarHandle OWNED = ReleasedFlags.find(MethodHandles.lookup(), "owned");

    private final Lifecycle lifecycle;

    /** Kept after leaving: storing a reference in an old object costs G1 a fence, and the same thread often returns. */
    private @Nullable Thread lastOwner;

    /** Whether {@link #lastOwner} is inside. Release writes are enough: it only has to publish that field. */
    private volatile boolean owned;

    MemberMutex(Lifecycle lifecycle) {
        this.lifecycle = lifecycle;
    }

    /** Returns false if it is taken, or the member has stopped. */
    public final boolean tryEnter() {
        if (!compareAndSetState(FREE, TAKEN)) {
            return false;
        }
        if (lastOwner != Thread.currentThread()) {
            lastOwner = Thread.currentThread();
        }
        OWNED.setRelease(this, true);
        if (lifecycle.isRunning()) {
            return true;
        }
        leave();
        return false;
    }

    /** Waits, whatever interrupts come. */
    public final void enter() {
        acquire(TAKEN);
    }

    /** Waits for up to {@code nanos}, or without limit for {@link Long#MAX_VALUE}. */
    public final boolean enter(long nanos) throws InterruptedException {
        if (nanos != Long.MAX_VALUE) {
            return tryAcquireNanos(TAKEN, nanos);
        }
        acquireInterruptibly(TAKEN);
        return true;
    }

    public final void leave() {
        release(TAKEN);
    }

    /** Keeps it taken, but by no thread in particular. Any may then {@link #leave}. */
    public final void disown() {
        OWNED.setRelease(this, false);
    }

    public final boolean isMine() {
        return owned && lastOwner == Thread.currentThread();
    }

    final boolean isTaken() {
        return getState() == TAKEN;
    }

    /** Wakes the first queued thread. It finds the member stopped and throws, which wakes the next. */
    final void wakeQueue() {
        release(FREE);
    }

    @Override
    protected final boolean tryAcquire(int unused) {
        if (tryEnter()) {
            return true;
        }
        lifecycle.check();
        return false;
    }

    @Override
    protected final boolean tryRelease(int held) {
        if (held == TAKEN) {
            OWNED.setRelease(this, false);
            setState(FREE);
        }
        return true;
    }
}
