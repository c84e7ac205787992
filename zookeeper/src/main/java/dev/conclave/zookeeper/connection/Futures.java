package dev.conclave.zookeeper.connection;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.conclave.ConclaveException;
import dev.conclave.support.Log;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** Waits for futures. Unlike a future's own methods, these never lend the thread to its other continuations. */
public final class Futures {
    public static final long FOREVER = Long.MAX_VALUE;

    private Futures() {}

    /** Tells whether the future completed in time. */
    public static boolean await(CompletableFuture<?> future, long nanos) throws InterruptedException {
        return future.isDone() || latch(future).await(nanos, NANOSECONDS);
    }

    /** As {@link #await}, but keeps an interrupt for later. */
    public static boolean awaitUninterruptibly(CompletableFuture<?> future, long nanos) {
        long start = System.nanoTime();
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return await(future, nanos - (System.nanoTime() - start));
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static CountDownLatch latch(CompletableFuture<?> future) {
        CountDownLatch done = new CountDownLatch(1);
        whenDone(future, done::countDown);
        return done;
    }

    /** Waits without a limit, and throws what the future failed with. */
    public static <T extends @Nullable Object> T result(CompletableFuture<T> future) {
        awaitUninterruptibly(future, FOREVER);
        try {
            return future.join();
        } catch (CompletionException e) {
            throw cause(e);
        }
    }

    /** Runs a step when the future has completed, in whichever way. */
    public static void whenDone(CompletableFuture<?> future, Runnable step) {
        whenDone(future, (result, failure) -> step.run());
    }

    /** What ends a chain of futures. Unless {@code failure} is null, there is no result. */
    public interface Ending<T extends @Nullable Object> {
        void accept(@Nullable T result, @Nullable RuntimeException failure);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Its only possible failure is logged here.
    public static <T extends @Nullable Object> void whenDone(CompletableFuture<T> future, Ending<T> ending) {
        future.whenComplete((result, failure) -> {
            try {
                ending.accept(result, failure == null ? null : cause(failure));
            } catch (RuntimeException | Error e) {
                Log.warn("A background step of the ZooKeeper engine failed", e);
            }
        });
    }

    public static CompletableFuture<Void> all(Collection<? extends CompletableFuture<?>> futures) {
        return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
    }

    private static RuntimeException cause(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        return cause instanceof RuntimeException unchecked ? unchecked : new ConclaveException(cause.toString(), cause);
    }
}
