package dev.conclave.zookeeper.primitives;

import static java.util.Objects.requireNonNull;

import dev.conclave.Permit;
import dev.conclave.support.Log;
import dev.conclave.zookeeper.connection.Background;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.queue.Claim;
import dev.conclave.zookeeper.queue.Grant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A granted claim in its caller's hands. Threads that lock, and tasks that run once, have one too. */
final class OpenHold implements Permit {
    private enum Phase {
        OPEN,
        RELEASED,
        /** Closed after it was lost. */
        LOST
    }

    private final Request request;
    private final Claim claim;
    private final Grant grant;
    private final Lifecycle lifecycle;
    private final Reports reports;
    private final long grantedNanos = System.nanoTime();
    private final long waitNanos;

    /** Also the monitor for a change of phase. The hold itself will not do, since its user may lock that. */
    private final List<Runnable> callbacks = new ArrayList<>();

    private final Runnable onSessionEnd = this::reportLoss;

    private volatile Phase phase = Phase.OPEN;
    private volatile boolean observed;

    OpenHold(Request request, Claim claim, Grant grant, long startNanos, Lifecycle lifecycle, Reports reports) {
        this.request = request;
        this.claim = claim;
        this.grant = grant;
        this.lifecycle = lifecycle;
        this.reports = reports;
        this.waitNanos = grantedNanos - startNanos;
    }

    /** Tells the observers, on the caller's thread. */
    OpenHold reported() {
        observed = reports.granted(request.kind(), name(), grant, waitNanos);
        return this;
    }

    Grant grant() {
        return grant;
    }

    @Override
    public String name() {
        return request.name().text();
    }

    @Override
    public int index() {
        return grant.index();
    }

    @Override
    public long fencingToken() {
        requireNotLost();
        return grant.token();
    }

    @Override
    public boolean previousHolderDied() {
        return grant.followsDeath();
    }

    @Override
    public boolean isValid() {
        return phase == Phase.OPEN && grant.session().isValid();
    }

    private boolean isLost() {
        return !grant.session().isValid() && phase != Phase.RELEASED;
    }

    void requireNotLost() {
        if (isLost()) {
            throw lifecycle.lost(request.name());
        }
    }

    @Override
    public void onLoss(Runnable callback) {
        requireNonNull(callback, "callback");
        synchronized (callbacks) {
            if (phase == Phase.RELEASED) {
                return;
            }
            callbacks.add(callback);
            // Under the monitor, so that a release cannot come between and leave this registered.
            grant.session().onEnd(onSessionEnd);
        }
    }

    /** Each callback has a thread of its own, since any may block. */
    private void reportLoss() {
        synchronized (callbacks) {
            for (Runnable callback : callbacks) {
                Background.start("conclave-loss", () -> {
                    try {
                        callback.run();
                    } catch (RuntimeException | Error e) {
                        Log.warn("A callback for the lost " + request.name() + " failed", e);
                    }
                });
            }
            callbacks.clear();
        }
    }

    @Override
    public void close() {
        if (!close(Grant.Parting.CLEAN)) {
            throw lifecycle.lost(request.name());
        }
    }

    /**
     * Returns false if this call has found the hold lost. If the ensemble is slow to answer, the release goes on in the
     * background: the hold was valid until now, which is all that the caller needs. Only a change to a run-once object's
     * mark must be seen through.
     */
    boolean close(Grant.Parting parting) {
        synchronized (callbacks) {
            if (phase != Phase.OPEN) {
                return true;
            }
            phase = grant.session().isValid() ? Phase.RELEASED : Phase.LOST;
            if (phase == Phase.RELEASED) {
                callbacks.clear();
                grant.session().forget(onSessionEnd);
            }
        }
        long heldNanos = System.nanoTime() - grantedNanos;
        boolean marks = parting == Grant.Parting.DONE || parting == Grant.Parting.UNDONE;
        CompletableFuture<Boolean> released = claim.release(parting);
        Futures.awaitUninterruptibly(released, marks ? Futures.FOREVER : Claim.ANSWER_NANOS);
        lifecycle.leaveIfIdle();
        // Last, since an observer may block.
        if (observed) {
            reports.released(request.kind(), name(), heldNanos);
        }
        return phase == Phase.RELEASED && (!marks || released.join());
    }

    @Override
    public String toString() {
        return (isValid() ? "hold of the " : "former hold of the ") + request.name() + " with token " + grant.token();
    }
}
