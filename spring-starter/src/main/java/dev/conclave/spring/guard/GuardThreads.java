package dev.conclave.spring.guard;

import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs the steps of a guarded call that may block, which the few threads that complete a member's futures must not. */
final class GuardThreads implements Executor {
    private final Executor pool;

    GuardThreads() {
        this(GuardThreads::newThread);
    }

    GuardThreads(ThreadFactory threads) {
        pool = new ThreadPoolExecutor(0, Integer.MAX_VALUE, 5, TimeUnit.SECONDS, new SynchronousQueue<>(), threads);
    }

    private static Thread newThread(Runnable work) {
        Thread thread = new Thread(null, work, "conclave-exclusive", 0, false);
        thread.setDaemon(true);
        return thread;
    }

    /** If no thread can be started, the caller runs the step, since a step that is dropped would keep its lock for good. */
    @Override
    public void execute(Runnable step) {
        try {
            pool.execute(step);
        } catch (OutOfMemoryError noThread) {
            ClassLoader own = Thread.currentThread().getContextClassLoader();
            try {
                step.run();
            } finally {
                Thread.currentThread().setContextClassLoader(own);
            }
        }
    }
}
