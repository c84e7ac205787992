package dev.conclave.support;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;

/** The few threads that complete a member's futures, and so run its users' continuations. They end when idle. */
public final class Completers implements Executor {
    private static final int THREADS = 3;
    private static final int MOST_THREADS = 256;
    private static final long LINGER_SECONDS = 1;

    private final String domain;

    /** A fork-join pool, because that adds a thread while a continuation joins another future. */
    private final ForkJoinPool pool;

    public Completers(String domain) {
        this.domain = domain;
        this.pool = new ForkJoinPool(
                THREADS, Completer::new, null, true, 0, MOST_THREADS, 1, full -> true, LINGER_SECONDS, SECONDS);
    }

    private final class Completer extends ForkJoinWorkerThread {
        Completer(ForkJoinPool pool) {
            super(pool);
            setName("conclave-future-" + domain);
        }
    }

    @Override
    public void execute(Runnable completion) {
        pool.execute(completion);
    }
}
