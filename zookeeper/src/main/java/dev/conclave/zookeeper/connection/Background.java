package dev.conclave.zookeeper.connection;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.ScheduledThreadPoolExecutor;

/** The engine's own threads. All are daemons, and exist only while they have work. */
public final class Background {
    private static final ScheduledThreadPoolExecutor TIMER =
            new ScheduledThreadPoolExecutor(1, work -> daemon("conclave-timer", work));

    static {
        TIMER.setKeepAliveTime(1, SECONDS);
        TIMER.allowCoreThreadTimeOut(true);
    }

    private Background() {}

    public static void start(String name, Runnable work) {
        daemon(name, work).start();
    }

    /** Runs a short step after a delay. The step must not block, and so must not be user code. */
    @SuppressWarnings("FutureReturnValueIgnored") // Steps report through futures of their own.
    public static void after(long millis, Runnable step) {
        TIMER.schedule(step, millis, MILLISECONDS);
    }

    private static Thread daemon(String name, Runnable work) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setDaemon(true);
        return thread;
    }
}
