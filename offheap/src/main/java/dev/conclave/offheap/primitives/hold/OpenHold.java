package dev.conclave.offheap.primitives.hold;

import dev.conclave.Hold;
import dev.conclave.core.argument.Quoting;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/** A granted claim in the user's hands. One atomic step decides which of its closers releases the claim. */
final class OpenHold implements Hold {
    private enum Phase {
        GRANTED,
        REPORTED,
        CLOSED
    }

    private final FencedClaim claim;
    private final Holds holds;
    private final long token;
    private final boolean previousHolderDied;
    private final long grantedNanos = System.nanoTime();
    private final long waitNanos;
    private final AtomicReference<Phase> phase = new AtomicReference<>(Phase.GRANTED);

    OpenHold(FencedClaim claim, Holds holds, long startNanos) {
        this.claim = claim;
        this.holds = holds;
        this.token = claim.token();
        this.previousHolderDied = claim.previousHolderDied();
        this.waitNanos = grantedNanos - startNanos;
    }

    void reportGranted() {
        if (phase.compareAndSet(Phase.GRANTED, Phase.REPORTED)) {
            claim.events().granted(waitNanos, previousHolderDied);
        }
    }

    @Override
    public String name() {
        return claim.name();
    }

    @Override
    public long fencingToken() {
        return token;
    }

    @Override
    public boolean previousHolderDied() {
        return previousHolderDied;
    }

    @Override
    public boolean isValid() {
        return !isClosed() && !holds.areLost();
    }

    boolean isClosed() {
        return phase.get() == Phase.CLOSED;
    }

    @Override
    public void onLoss(Runnable callback) {
        holds.losses().add(this, Objects.requireNonNull(callback, "callback"));
    }

    @Override
    public void close() {
        Phase before = phase.getAndSet(Phase.CLOSED);
        if (before == Phase.CLOSED) {
            return;
        }
        holds.losses().remove(this);
        long heldNanos = System.nanoTime() - grantedNanos;
        try {
            claim.release();
        } finally {
            holds.released(claim.line());
        }
        // Last, since an observer may block.
        if (before == Phase.REPORTED) {
            claim.events().released(heldNanos);
        }
    }

    @Override
    public String toString() {
        return (isValid() ? "hold of " : "former hold of ") + Quoting.quote(name()) + " with token " + token;
    }
}
