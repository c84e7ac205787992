package dev.conclave.support;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinPool.ForkJoinWorkerThreadFactory;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The few threads that complete a member's futures, and so run its users' continuations. They end when idle. */
public final class Completers implements Executor {
    private static final int THREADS = 3;
    private static final int MOST_THREADS = 256;
    private static final long LINGER_SECONDS = 1;
    private static final long RETRY_NANOS = MILLISECONDS.toNanos(50);

    private final ForkJoinWorkerThreadFactory threads;

    /**
     * Completions wait here and not in the pool, so that it can be replaced. For want of memory or of a thread, a pool may
     * drop a task, refuse one that it runs later, or never start a thread again; and a completion may carry a lock.
     */
    private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();

    /** A fork-join pool, because that adds a thread while a continuation joins another future. */
    private @Nullable ForkJoinPool pool;

    public Completers(String domain) {
        this(pool -> new Completer(pool, domain));
    }

    Completers(ForkJoinWorkerThreadFactory threads) {
        this.threads = threads;
    }

    private static final class Completer extends ForkJoinWorkerThread {
        Completer(ForkJoinPool pool, String domain) {
            super(pool);
            setName("conclave-future-" + domain);
        }
    }

    /** Runs the completion once, unless this throws, and then never. It waits while no thread can be started. */
    @Override
    public void execute(Runnable completion) {
        waiting.add(completion);
        schedule();
    }

    private void schedule() {
        while (!trySchedule()) {
            LockSupport.parkNanos(RETRY_NANOS);
        }
    }

    /** Asks for one run, or of a new pool for as many as there are completions. A run too many finds nothing to do. */
    private synchronized boolean trySchedule() {
        try {
            int runs = pool == null ? waiting.size() : 1;
            for (int run = 0; run < runs; run++) {
                if (pool == null) {
                    pool = new ForkJoinPool(
                            THREADS,
                            threads,
                            this::replacePool,
                            true,
                            0,
                            MOST_THREADS,
                            1,
                            full -> true,
                            LINGER_SECONDS,
                            SECONDS);
                }
                pool.execute(this::runNext);
            }
            return true;
        } catch (OutOfMemoryError e) {
            pool = null;
            return false;
        }
    }

    private void runNext() {
        Runnable next = waiting.poll();
        if (next != null) {
            next.run();
        }
    }

    private void replacePool(Thread dying, Throwable failure) {
        synchronized (this) {
            pool = null;
        }
        schedule();
        try {
            Log.warn("A thread that completes futures has failed, and is replaced", failure);
        } catch (OutOfMemoryError e) {
            // Only the warning is lost.
        }
    }
}
