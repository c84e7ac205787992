package dev.conclave.leadership;

import dev.conclave.LeadershipListener;
import dev.conclave.directory.Name;
import dev.conclave.lock.Observers;
import dev.conclave.text.Log;
import dev.conclave.text.Quoting;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Tells one candidacy's listener, the observers and the log, in order, on a thread where they can harm nobody. */
final class Notifier implements ThreadFactory {
    private static final long NO_TERM = 0;

    private final Name election;
    private final @Nullable LeadershipListener listener;
    private final Observers observers;
    private final ThreadPoolExecutor executor;

    Notifier(Name election, @Nullable LeadershipListener listener, Observers observers) {
        this.election = election;
        this.listener = listener;
        this.observers = observers;
        this.executor = new ThreadPoolExecutor(1, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), this);
        executor.allowCoreThreadTimeOut(listener == null);
        // Starting the thread and loading these classes would otherwise be part of every first takeover.
        executor.execute(new Event(NO_TERM, false));
    }

    /** Never fails, since its caller is halfway through a change of leadership. */
    void tell(long term, boolean leading) {
        try {
            executor.execute(new Event(term, leading));
        } catch (OutOfMemoryError noThread) {
            // A listener's thread runs already, so a thread that cannot start costs only a log line and a count.
        }
    }

    /** Lets the thread end once it has delivered what is queued. */
    void finish() {
        executor.shutdown();
    }

    @Override
    public Thread newThread(Runnable work) {
        Thread thread = new Thread(work, "conclave-listener-" + Quoting.escape(election.text()));
        thread.setDaemon(true);
        return thread;
    }

    /** A class, because linking a lambda takes milliseconds in a JVM that has never led. */
    private final class Event implements Runnable {
        private final long term;
        private final boolean leading;

        Event(long term, boolean leading) {
            this.term = term;
            this.leading = leading;
        }

        @Override
        public void run() {
            if (term == NO_TERM) {
                return;
            }
            if (!observers.isEmpty()) {
                observers.leadershipChanged(election.text(), leading);
            }
            try {
                if (listener != null && leading) {
                    listener.elected(term);
                } else if (listener != null) {
                    listener.revoked(term);
                }
            } catch (RuntimeException | Error e) {
                Log.LOGGER.warn("The listener of the {} failed", election, e);
            }
            Log.LOGGER.info("{} term {} of the {}", leading ? "Began" : "Ended", term, election);
        }
    }
}
