package dev.conclave.offheap.primitives.hold;

import dev.conclave.Hold;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A claim that waits without a thread of its own. */
final class HoldFuture<H extends Hold> extends CompletableFuture<H> implements Lines.Waiting {
    /*
     * Whatever is granted either becomes this future's value or is released. The caller's ways to complete the future
     * first end the wait, under the monitor that each poll takes, so nothing is granted afterwards. What was granted
     * before is closed by whoever finds that the future has another outcome.
     *
     * A hold that follows a death is the exception: closing it unseen would tell the next holder that all is well. So
     * it is delivered, and the caller has come too late, as it would have a moment later.
     */

    /** What {@link #poll} returns once there is nothing left to poll. */
    static final long OVER = -1;

    private record Grant<H>(OpenHold hold, H value) {}

    private final FencedClaim claim;
    private final Function<Hold, H> view;
    private final Holds holds;
    private final Poller poller;
    private final long start = System.nanoTime();

    /** Guards the claim's steps, and is never held while user code runs. */
    private final Object steps = new Object();

    private boolean waiting = true;
    private volatile @Nullable Grant<H> grant;

    HoldFuture(FencedClaim claim, Function<Hold, H> view, Holds holds, Poller poller) {
        this.claim = claim;
        this.view = view;
        this.holds = holds;
        this.poller = poller;
    }

    void begin() {
        poller.add();
        holds.lines().join(claim.line(), this);
        if (holds.lines().isFirst(claim.line(), this)) {
            wake();
        }
    }

    @Override
    public void wake() {
        poller.poll(this);
    }

    /** Returns {@link #OVER}, or for how many nanoseconds to sleep. */
    long poll() {
        Runnable completion;
        synchronized (steps) {
            if (!waiting) {
                return OVER;
            }
            try {
                long nap = claim.poll();
                if (nap != Claim.GRANTED) {
                    return nap;
                }
                OpenHold hold = new OpenHold(claim, holds, start);
                Grant<H> granted = new Grant<>(hold, view.apply(hold));
                completion = () -> deliver(granted);
                grant = granted;
            } catch (RuntimeException | Error e) {
                completion = () -> super.completeExceptionally(e);
            }
            endWait();
        }
        poller.complete(completion);
        return OVER;
    }

    private void endWait() {
        waiting = false;
        try {
            if (grant == null) {
                Holds.releaseQuietly(claim);
            }
        } finally {
            holds.lines().leave(claim.line(), this);
            poller.remove(this);
        }
    }

    private void deliver(Grant<H> granted) {
        granted.hold().reportGranted();
        super.complete(granted.value());
        closeUnlessDelivered();
    }

    private void withdraw() {
        synchronized (steps) {
            if (waiting) {
                endWait();
            }
        }
        Grant<H> granted = grant;
        if (granted != null && granted.hold().previousHolderDied()) {
            deliver(granted);
        }
    }

    @SuppressWarnings("ReferenceEquality") // The caller may have completed it with a hold of its own.
    private void closeUnlessDelivered() {
        Grant<H> granted = grant;
        if (granted != null && (isCompletedExceptionally() || join() != granted.value())) {
            granted.hold().close();
        }
    }

    private boolean completeByCaller(BooleanSupplier completion) {
        withdraw();
        boolean completed = completion.getAsBoolean();
        closeUnlessDelivered();
        return completed;
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        return completeByCaller(() -> super.cancel(mayInterruptIfRunning));
    }

    @Override
    public boolean completeExceptionally(Throwable failure) {
        Objects.requireNonNull(failure, "failure");
        return completeByCaller(() -> super.completeExceptionally(failure));
    }

    @Override
    public boolean complete(H value) {
        return completeByCaller(() -> super.complete(value));
    }
}
