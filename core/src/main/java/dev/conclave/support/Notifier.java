package dev.conclave.support;

import dev.conclave.LeadershipListener;
import dev.conclave.core.argument.Quoting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Tells one candidacy's listener, the observers and the log, in order, on a thread where they can harm nobody.
 *
 * <p>A change of leadership cannot be undone, so telling of it must not fail. Room for both ends of a term is therefore
 * {@linkplain #reserve reserved} before it begins, and a listener's thread runs from the start.
 */
public final class Notifier implements Runnable {
    /** Where a term is expected, none. */
    public static final long NO_TERM = 0;

    /** Without a listener, the thread ends when it has been idle for this long. */
    private static final long IDLE_MILLIS = 1000;

    /** Those of the whole JVM that may still call their listeners, since a listener can pass to another member. */
    private static final Set<Notifier> ACTIVE = ConcurrentHashMap.newKeySet();

    private final String election;
    private final @Nullable LeadershipListener listener;
    private final Observers observers;

    /** Closed candidacies that still owe calls to the same listener. */
    private final List<Notifier> predecessors = new ArrayList<>();

    /** A queue of terms that began, and of minus those that ended. */
    private long[] events = new long[2];

    private int head;
    private int tail;
    private boolean hasThread;
    private boolean finishing;
    private volatile boolean closing;
    private volatile long lastTermWoundDown;

    private Notifier(String election, @Nullable LeadershipListener listener, Observers observers) {
        this.election = election;
        this.listener = listener;
        this.observers = observers;
    }

    /** Returns a notifier, which must be {@linkplain #finish finished}. */
    public static Notifier start(String election, @Nullable LeadershipListener listener, Observers observers) {
        Notifier notifier = new Notifier(election, listener, observers);
        for (Notifier other : ACTIVE) {
            if (other.closing && notifier.hasSameAudienceAs(other)) {
                notifier.predecessors.add(other);
            }
        }
        try {
            ACTIVE.add(notifier);
            notifier.startThread();
            return notifier;
        } catch (Throwable e) {
            ACTIVE.remove(notifier);
            throw e;
        }
    }

    @SuppressWarnings("ReferenceEquality") // A listener's equals is user code, and may take two listeners for one.
    private boolean hasSameAudienceAs(Notifier other) {
        return listener == other.listener
                && (listener != null || observers == other.observers)
                && election.equals(other.election);
    }

    /** Makes room for one more term. */
    public synchronized void reserve() {
        if (tail + 2 > events.length) {
            events = Arrays.copyOfRange(events, head, tail + Math.max(2, tail - head));
            tail -= head;
            head = 0;
        }
    }

    public void began(long term) {
        add(term);
    }

    public void ended(long term) {
        add(-term);
    }

    /** Tells whether there is a listener, and it has returned normally from hearing that this term ended. */
    public boolean hasWoundDown(long term) {
        return lastTermWoundDown == term;
    }

    /** From now on, a new candidacy with the same listener waits for this one's calls. */
    public void expectNoMoreTerms() {
        closing = true;
    }

    /** Tells of the end of a last term, if there is one, and lets the thread end. */
    public synchronized void finish(long lastTerm) {
        finishing = true;
        if (lastTerm != NO_TERM) {
            ended(lastTerm);
        }
        notifyAll();
        if (!hasThread) {
            ACTIVE.remove(this);
        }
    }

    private synchronized void add(long event) {
        events[tail++] = event;
        notifyAll();
        if (!hasThread) {
            try {
                startThread();
            } catch (OutOfMemoryError noThread) {
                // There is no listener, so this only delays a log line and a count until the next event.
            }
        }
    }

    private synchronized void startThread() {
        Thread thread = new Thread(this, "conclave-listener-" + Quoting.escape(election));
        thread.setDaemon(true);
        thread.start();
        hasThread = true;
    }

    @Override
    public void run() {
        while (true) {
            try {
                while (!predecessors.isEmpty()) {
                    predecessors.get(0).awaitEnd();
                    predecessors.remove(0);
                }
                long event = next();
                if (event == NO_TERM) {
                    return;
                }
                deliver(Math.abs(event), event > 0);
            } catch (Throwable e) {
                // A listener has left the interrupt flag set, or there was no memory for a log line.
            }
        }
    }

    private synchronized void awaitEnd() throws InterruptedException {
        while (hasThread) {
            wait();
        }
    }

    /** Returns {@link #NO_TERM} when the thread must end. */
    private synchronized long next() throws InterruptedException {
        boolean idle = false;
        while (head == tail && !finishing && !idle) {
            wait(listener == null ? IDLE_MILLIS : 0);
            idle = listener == null;
        }
        if (head < tail) {
            return events[head++];
        }
        if (finishing) {
            ACTIVE.remove(this);
        }
        hasThread = false;
        notifyAll();
        return NO_TERM;
    }

    private void deliver(long term, boolean leading) {
        Thread.interrupted();
        observers.leadershipChanged(election, leading);
        try {
            if (listener != null && leading) {
                listener.elected(term);
            } else if (listener != null) {
                listener.revoked(term);
                lastTermWoundDown = term;
            }
        } catch (Throwable e) {
            Log.warn("The listener of the election " + Quoting.quote(election) + " failed", e);
        }
        Log.info((leading ? "Began" : "Ended") + " term " + term + " of the election " + Quoting.quote(election));
    }
}
