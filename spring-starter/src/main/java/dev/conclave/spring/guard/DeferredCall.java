package dev.conclave.spring.guard;

import dev.conclave.Hold;
import dev.conclave.LockLostException;
import dev.conclave.spring.fencing.Held;
import dev.conclave.spring.leadership.GuardedWork;
import dev.conclave.spring.lockname.LockTemplates;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;

/** One call of a method whose work outlasts its return. Its lock is a {@link Hold}, for which the caller's thread never waits. */
final class DeferredCall {
    /*
     * The hold ends in one of two ways. When the work says that it is over, it is closed at once, before the caller hears.
     * When the caller cancels, it is closed as soon as no thread is inside(), and no thread gets inside afterwards. So
     * the method's body never runs without it.
     *
     * Either may happen on an event loop. So a hold whose closing waits for the network is closed on a background thread,
     * and the caller hears on that one.
     */

    /** Hears of exactly one of these, on a background thread, unless the call is cancelled first. */
    interface Listener {
        void returned(@Nullable Object result);

        void skipped();

        void failed(Throwable failure);
    }

    private static final Executor THREADS = new GuardThreads();

    /** Up to this long a background thread waits, since a future's timer could fire before it has got a free lock. */
    private static final Duration SHORT_WAIT = Duration.ofMillis(20);

    private final MethodInvocation invocation;
    private final String method;
    private final Guard.Exclusion exclusion;
    private final NamedLock lock;
    private final GuardedWork work;
    private final LockTemplates templates;
    private final @Nullable ClassLoader loader = Thread.currentThread().getContextClassLoader();

    private final CompletableFuture<Boolean> loss = new CompletableFuture<>();

    private volatile @Nullable CompletableFuture<? extends Hold> waiting;
    private volatile boolean unwanted;
    private volatile Nesting nesting = Nesting.NONE;
    private volatile Held held = Held.NOTHING;
    private @Nullable Runnable release;
    private int threadsInside;
    private boolean over;

    DeferredCall(
            MethodInvocation invocation,
            String method,
            Guard.Exclusion exclusion,
            NamedLock lock,
            GuardedWork work,
            LockTemplates templates) {
        this.invocation = invocation;
        this.method = method;
        this.exclusion = exclusion;
        this.lock = lock;
        this.work = work;
        this.templates = templates;
    }

    /** Returns a future of its own, so that nothing that the caller does to it ends the hold. */
    CompletableFuture<@Nullable Object> asStage(@Nullable Object resultOfSkipping) {
        CompletableFuture<@Nullable Object> outcome = new CompletableFuture<>();
        start(Nesting.current(), new Listener() {
            @Override
            public void returned(@Nullable Object result) {
                CompletionStage<?> stage =
                        result == null ? CompletableFuture.completedFuture(null) : (CompletionStage<?>) result;
                var unused = stage.whenComplete(
                        (value, failure) -> finish(failure, this::failed, () -> outcome.complete(value)));
            }

            @Override
            public void skipped() {
                outcome.complete(resultOfSkipping);
            }

            @Override
            public void failed(Throwable failure) {
                outcome.completeExceptionally(failure);
            }
        });
        var unused = outcome.whenComplete((value, failure) -> stopWaiting());
        return outcome;
    }

    /** Begins to wait, for a caller that is within {@code outer}. */
    void start(Nesting outer, Listener listener) {
        if (outer.holderOf(lock) != null
                || (!lock.isSemaphore() && lock.member().lock(lock.name()).isHeldByCurrentThread())) {
            listener.failed(lock.nested(method));
            return;
        }
        Runnable forgetTemplate = templates.remember(lock.name(), exclusion.name());
        var unused = acquire()
                .whenCompleteAsync(
                        (hold, failure) -> {
                            Thread.currentThread().setContextClassLoader(loader);
                            try {
                                if (failure == null && hold.isPresent()) {
                                    call(outer, hold.get(), forgetTemplate, listener);
                                } else {
                                    forgetTemplate.run();
                                    refuse(failure, listener);
                                }
                            } catch (RuntimeException | Error e) {
                                fail(e, listener::failed);
                            }
                        },
                        THREADS);
    }

    /** A future's wait ends with one more try, which is what observers count as a timeout. */
    private CompletableFuture<Optional<? extends Hold>> acquire() {
        Duration waitFor = exclusion.waitFor();
        if (waitFor != null && waitFor.compareTo(SHORT_WAIT) <= 0) {
            return CompletableFuture.supplyAsync(() -> lock.tryHold(waitFor), THREADS);
        }
        CompletableFuture<? extends Hold> future;
        try {
            future = lock.holdAsync();
        } catch (RuntimeException e) {
            return CompletableFuture.failedFuture(e);
        }
        waiting = future;
        if (waitFor != null) {
            var unused = future.orTimeout(waitFor.toNanos(), TimeUnit.NANOSECONDS);
        }
        return future.<Optional<? extends Hold>>thenApply(Optional::of)
                .exceptionallyCompose(failure -> unwrapped(failure) instanceof TimeoutException
                        ? CompletableFuture.supplyAsync(() -> lock.tryHold(Duration.ZERO), THREADS)
                        : CompletableFuture.failedFuture(failure));
    }

    private static Throwable unwrapped(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }

    private void refuse(@Nullable Throwable failure, Listener listener) {
        if (isOver()) {
            return;
        }
        if (failure != null) {
            listener.failed(unwrapped(failure));
        } else if (exclusion.skips()) {
            listener.skipped();
        } else {
            listener.failed(lock.timedOut(method, exclusion.waitFor()));
        }
    }

    private void call(Nesting outer, Hold hold, Runnable forgetTemplate, Listener listener) {
        Nesting.Call call = new Nesting.Call(lock, Held.Lock.of(hold), null);
        nesting = outer.and(List.of(call));
        held = new Held(call.held(), null);
        synchronized (this) {
            release = () -> {
                call.end();
                try {
                    hold.close();
                } finally {
                    forgetTemplate.run();
                }
            };
        }
        if (lock.isRemote()) {
            hold.onLoss(() -> loss.complete(true));
        }
        // Closing a hold unseen would hide a death from the next holder.
        if (unwanted && !hold.previousHolderDied()) {
            cancel();
        } else {
            inside(() -> proceed(hold, listener));
        }
    }

    /** Returns a future that completes when the lock is lost, or nothing if that cannot happen. */
    Optional<CompletableFuture<Boolean>> loss() {
        return lock.isRemote() ? Optional.of(loss) : Optional.empty();
    }

    private void proceed(Hold hold, Listener listener) {
        Runnable report;
        work.tryBegin(null);
        try {
            // A lock that is lost already must not let the method begin.
            hold.fencingToken();
            // AspectJ advice further in looks for the invocation on its own thread.
            Object result = ExposeInvocationInterceptor.INSTANCE.invoke(invocation);
            report = () -> listener.returned(result);
        } catch (Throwable failure) {
            report = () -> fail(failure, listener::failed);
        } finally {
            work.end(null);
        }
        outside(report);
    }

    /** What the work runs within, once it has begun. */
    Nesting nesting() {
        return nesting;
    }

    /** Runs a step of the work under the hold, unless that has ended. */
    void inside(Runnable step) {
        boolean admitted = enter();
        try {
            if (admitted) {
                within(nesting, held, step);
            }
        } finally {
            leave();
        }
    }

    private synchronized boolean enter() {
        threadsInside++;
        return !over;
    }

    private void leave() {
        synchronized (this) {
            threadsInside--;
        }
        releaseIfAbandoned();
    }

    /** Runs the caller's code, which is no part of the work even where a step of the work calls it. */
    @SuppressWarnings("ReferenceEquality") // Only inside() installs this very object.
    void outside(Runnable step) {
        if (Nesting.current() != nesting) {
            step.run();
            return;
        }
        // That code may cancel the work, and then wait for the lock.
        leave();
        try {
            within(Nesting.NONE, Held.NOTHING, step);
        } finally {
            enter();
        }
    }

    private static void within(Nesting nesting, Held held, Runnable step) {
        Nesting outerNesting = nesting.install();
        Held outerHeld = Held.current();
        held.restore();
        try {
            step.run();
        } finally {
            outerHeld.restore();
            outerNesting.install();
        }
    }

    /** The work has failed. */
    void fail(Throwable failure, Consumer<Throwable> failed) {
        finish(failure, failed, () -> {});
    }

    /** The work is over. Closes the hold, and then tells the caller. A failure to close does not hide the work's own. */
    void finish(@Nullable Throwable failure, Consumer<Throwable> failed, Runnable succeeded) {
        Runnable last;
        synchronized (this) {
            over = true;
            last = release;
            release = null;
        }
        whereItMayWait(() -> {
            Throwable outcome = last == null ? failure : close(last, failure);
            outside(outcome == null ? succeeded : () -> failed.accept(outcome));
        });
    }

    private static @Nullable Throwable close(Runnable release, @Nullable Throwable failure) {
        try {
            release.run();
        } catch (RuntimeException e) {
            if (failure == null) {
                return e;
            }
            unwrapped(failure).addSuppressed(e);
        }
        return failure;
    }

    private void whereItMayWait(Runnable step) {
        if (!lock.isRemote()) {
            step.run();
            return;
        }
        THREADS.execute(() -> {
            Thread.currentThread().setContextClassLoader(loader);
            step.run();
        });
    }

    /** The caller has lost interest, and has told the work so if that has begun. */
    void cancel() {
        synchronized (this) {
            over = true;
        }
        stopWaiting();
        releaseIfAbandoned();
    }

    private void stopWaiting() {
        unwanted = true;
        CompletableFuture<? extends Hold> future = waiting;
        if (future != null) {
            future.cancel(false);
        }
    }

    private synchronized boolean isOver() {
        return over;
    }

    private void releaseIfAbandoned() {
        Runnable last = null;
        synchronized (this) {
            if (over && threadsInside == 0) {
                last = release;
                release = null;
            }
        }
        if (last != null) {
            releaseUnheard(last);
        }
    }

    private void releaseUnheard(Runnable last) {
        whereItMayWait(() -> {
            try {
                last.run();
            } catch (LockLostException e) {
                // No caller is left to tell, and the member has logged it.
            }
        });
    }
}
