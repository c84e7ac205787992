package dev.conclave.offheap.primitives.hold;

import dev.conclave.Hold;
import dev.conclave.core.argument.Quoting;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.support.Log;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns one member's claims into holds. Each method takes its claim over, and releases it unless it returns a hold. */
public final class Holds {
    /** As a timeout in nanoseconds, no limit. */
    public static final long FOREVER = Long.MAX_VALUE;

    private final String domain;
    private final Lifecycle lifecycle;
    private final PeerWatch peers;
    private final Runnable afterLateRelease;
    private final Lines lines;
    private final Losses losses;
    private @Nullable Poller poller;

    /** It runs {@code afterLateRelease} when something is released after the member was closed. */
    public Holds(DomainLabel domain, Lifecycle lifecycle, PeerWatch peers, Runnable afterLateRelease) {
        this.domain = domain.name();
        this.lifecycle = lifecycle;
        this.peers = peers;
        this.afterLateRelease = afterLateRelease;
        this.lines = new Lines(lifecycle, peers);
        this.losses = new Losses(this.domain, lifecycle);
    }

    /** Converts a caller's time limit, however long. */
    public static long nanos(Duration timeout) {
        return TimeUnit.NANOSECONDS.convert(Objects.requireNonNull(timeout, "timeout"));
    }

    /** Reports an interrupt where no checked exception can, and keeps it. */
    public static CancellationException interrupted(String name, InterruptedException cause) {
        Thread.currentThread().interrupt();
        CancellationException cancelled =
                new CancellationException("Interrupted while waiting for " + Quoting.quote(name));
        cancelled.initCause(cause);
        return cancelled;
    }

    /** As {@link #awaitInterruptibly}, with no checked exception. */
    public Optional<Hold> await(FencedClaim claim, long timeoutNanos) {
        try {
            return awaitInterruptibly(claim, timeoutNanos);
        } catch (InterruptedException e) {
            throw interrupted(claim.name(), e);
        }
    }

    /** Waits on the calling thread, and returns nothing if the time runs out. */
    public Optional<Hold> awaitInterruptibly(FencedClaim claim, long timeoutNanos) throws InterruptedException {
        return conclude(claim, () -> {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            return claim.await(lines, timeoutNanos);
        });
    }

    /** Waits without a limit or not at all, and keeps interrupts for later. */
    public Optional<Hold> awaitUninterruptibly(FencedClaim claim, boolean wait) {
        return conclude(claim, () -> {
            if (!wait) {
                return claim.tryNow();
            }
            lines.awaitUninterruptibly(claim);
            return true;
        });
    }

    private interface Wait<X extends Exception> {
        boolean isGranted() throws X;
    }

    private <X extends Exception> Optional<Hold> conclude(FencedClaim claim, Wait<X> wait) throws X {
        long start = System.nanoTime();
        OpenHold hold = null;
        try {
            lifecycle.check();
            hold = wait.isGranted() ? new OpenHold(claim, this, start) : null;
        } finally {
            if (hold == null) {
                releaseQuietly(claim);
                lines.wakeFirst(claim.line());
            }
        }
        if (hold == null) {
            claim.events().timedOut();
            return Optional.empty();
        }
        hold.reportGranted();
        return Optional.of(hold);
    }

    /** Waits in the background. The future's value is the hold as {@code view} presents it. */
    public <H extends Hold> CompletableFuture<H> awaitAsync(FencedClaim claim, Function<Hold, H> view) {
        try {
            lifecycle.check();
        } catch (IllegalStateException stopped) {
            return CompletableFuture.failedFuture(stopped);
        }
        HoldFuture<H> future = new HoldFuture<>(claim, view, this, poller());
        future.begin();
        return future;
    }

    private synchronized Poller poller() {
        if (poller == null) {
            poller = new Poller(domain, lifecycle, peers);
        }
        return poller;
    }

    public Lines lines() {
        return lines;
    }

    /** Follows each release: wakes the next in line, and completes a closing that had to wait for it. */
    public void released(Object line) {
        lines.wakeFirst(line);
        completeClosing();
    }

    /** Leaves the domain if the member was closed and nothing else is held. The caller must have left its gates. */
    public void completeClosing() {
        if (lifecycle.isClosed()) {
            afterLateRelease.run();
        }
    }

    /** Starts the holds' callbacks, if the member has failed. */
    public void reportLosses() {
        losses.report();
    }

    Losses losses() {
        return losses;
    }

    boolean areLost() {
        return lifecycle.hasFailed();
    }

    /** Ends a claim that came to nothing, without hiding the reason for that. */
    static void releaseQuietly(Claim claim) {
        try {
            claim.release();
        } catch (RuntimeException e) {
            Log.debug("Cannot end a wait in good order", e);
        }
    }
}
