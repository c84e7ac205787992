package dev.conclave.spring.leadership;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows the threads that are in the application's code, so that a shutdown can wait for them. */
final class RunningWork {
    /** How often a wait looks for threads that have called {@code System.exit}. */
    private static final long POLL_MILLIS = 50;

    /** How deep each thread's calls are nested. Its monitor guards all state. */
    private final Map<Thread, Integer> depths = new HashMap<>();

    private boolean closed;
    private boolean drained;

    /** Begins work that is let in even after {@link #close}. */
    void begin() {
        begin(Thread.currentThread());
    }

    private void begin(Thread thread) {
        synchronized (depths) {
            depths.merge(thread, 1, Integer::sum);
        }
    }

    /** Begins work unless this is closed. Work that is running may still nest more. */
    boolean tryBegin() {
        synchronized (depths) {
            boolean admitted = !closed || (!drained && isOnThisThread());
            if (admitted) {
                begin();
            }
            return admitted;
        }
    }

    void end() {
        synchronized (depths) {
            depths.computeIfPresent(Thread.currentThread(), (thread, depth) -> depth == 1 ? null : depth - 1);
            if (closed) {
                depths.notifyAll();
            }
        }
    }

    /** Does work on a new thread. It counts as running as soon as this returns. */
    void beginOn(String threadName, Runnable work) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } finally {
                        end();
                    }
                },
                threadName);
        thread.setDaemon(true);
        synchronized (depths) {
            thread.start();
            begin(thread);
        }
    }

    boolean isIdle() {
        synchronized (depths) {
            return depths.isEmpty();
        }
    }

    boolean isOnThisThread() {
        synchronized (depths) {
            return depths.containsKey(Thread.currentThread());
        }
    }

    void close() {
        synchronized (depths) {
            closed = true;
        }
    }

    void reopen() {
        synchronized (depths) {
            closed = false;
            drained = false;
        }
    }

    /** Waits, after {@link #close}, until no work runs. */
    void awaitEnd() {
        synchronized (depths) {
            awaitAllBut(null);
            drained = true;
        }
    }

    /** Waits, after {@link #close}, until no work runs, and tells whether that came about in time. */
    boolean awaitEnd(Duration limit) throws InterruptedException {
        long start = System.nanoTime();
        synchronized (depths) {
            while (!depths.isEmpty()) {
                long left = NANOSECONDS.convert(limit) - (System.nanoTime() - start);
                if (left <= 0) {
                    return false;
                }
                NANOSECONDS.timedWait(depths, left);
            }
            return true;
        }
    }

    /** Waits for the work of all other threads. An interrupt does not end the wait, since that would end a term. */
    void awaitAllBut(@Nullable Thread spared) {
        boolean interrupted = false;
        synchronized (depths) {
            while (depths.keySet().stream().anyMatch(thread -> !thread.equals(spared) && !isExiting(thread))) {
                try {
                    depths.wait(POLL_MILLIS);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Such a thread never runs the application's code again, and may itself be waiting for the shutdown. */
    private static boolean isExiting(Thread thread) {
        return Stream.of(thread.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals("java.lang.Shutdown")
                        && frame.getMethodName().equals("exit"));
    }
}
