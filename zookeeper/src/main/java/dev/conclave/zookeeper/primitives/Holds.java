package dev.conclave.zookeeper.primitives;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.Hold;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.queue.Claim;
import dev.conclave.zookeeper.queue.Claims;
import dev.conclave.zookeeper.queue.Grant;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** Turns requests into holds, for threads that wait and for futures. */
public final class Holds {
    private final Claims claims;
    private final Lifecycle lifecycle;
    private final Reports reports;
    private final Executor completers;

    public Holds(Claims claims, Lifecycle lifecycle, Reports reports, Executor completers) {
        this.claims = claims;
        this.lifecycle = lifecycle;
        this.reports = reports;
        this.completers = completers;
    }

    static long nanos(Duration timeout) {
        return NANOSECONDS.convert(timeout);
    }

    private interface Wait {
        boolean until(CompletableFuture<?> done, long nanos) throws InterruptedException;
    }

    /** Returns a hold that observers have not heard of yet, or nothing if the time runs out. */
    Optional<OpenHold> await(Request request, long nanos) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return await(request, nanos, Futures::await);
    }

    Optional<OpenHold> awaitUninterruptibly(Request request, long nanos) {
        try {
            return await(request, nanos, Futures::awaitUninterruptibly);
        } catch (InterruptedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** As {@link #await}, but reports an interrupt as a {@link CancellationException}, and keeps it. */
    Optional<OpenHold> awaitOrCancel(Request request, long nanos) {
        try {
            return await(request, nanos);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Interrupted while waiting for the " + request.name());
        }
    }

    private Optional<OpenHold> await(Request request, long nanos, Wait wait) throws InterruptedException {
        long start = System.nanoTime();
        Claim claim = claims.submit(request.rule(), nanos > 0);
        try {
            if (!wait.until(claim.outcome(), nanos > 0 ? nanos : Claim.ANSWER_NANOS) && nanos > 0) {
                claim.hurry();
                wait.until(claim.outcome(), Claim.OVERTIME_NANOS);
            }
        } catch (InterruptedException e) {
            claim.cancel();
            Futures.result(claim.outcome().exceptionally(closed -> Optional.empty()))
                    .ifPresent(late -> hold(request, claim, late, start).close(Grant.Parting.UNUSED));
            throw e;
        }
        claim.cancel();
        Optional<OpenHold> hold = Futures.result(claim.outcome()).map(grant -> hold(request, claim, grant, start));
        if (hold.isEmpty()) {
            reports.timedOut(request.kind(), request.name().text());
        }
        return hold;
    }

    private OpenHold hold(Request request, Claim claim, Grant grant, long start) {
        return new OpenHold(request, claim, grant, start, lifecycle, reports);
    }

    /** Whoever else completes the future ends the wait. */
    <T extends Hold> CompletableFuture<T> awaitAsync(Request request, Class<T> type) {
        long start = System.nanoTime();
        Claim claim = claims.submit(request.rule(), true);
        CompletableFuture<T> future = new CompletableFuture<>();
        Futures.whenDone(future, claim::cancel);
        Futures.whenDone(claim.outcome(), (grant, failure) -> {
            if (failure != null) {
                completers.execute(() -> future.completeExceptionally(failure));
            } else if (requireNonNull(grant).isPresent()) {
                try {
                    OpenHold hold = hold(request, claim, grant.get(), start);
                    completers.execute(() -> {
                        if (future.isDone() || !future.complete(type.cast(hold.reported()))) {
                            hold.close(Grant.Parting.UNUSED);
                        }
                    });
                } catch (OutOfMemoryError e) {
                    // A hold that nobody has must not stay.
                    Futures.whenDone(claim.release(Grant.Parting.UNUSED), () -> {});
                    completers.execute(() -> future.completeExceptionally(e));
                }
            }
        });
        return future;
    }
}
