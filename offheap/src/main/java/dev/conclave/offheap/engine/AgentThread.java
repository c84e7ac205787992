package dev.conclave.offheap.engine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.place.DomainLabel;
import dev.conclave.support.Log;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A member's one background thread. It watches peers, campaigns, beats the heartbeat and checks the files.
 *
 * <p>Nothing that the application does may stall or end it. So it runs no user code, not even a log's appender, and
 * takes no monitor that user code can reach. Its handlers only store what was thrown, since on a full heap anything
 * more would throw again, and each of its jobs is tried whatever became of the others.
 */
final class AgentThread extends Thread {
    /** What the thread does for its member. */
    interface Work {
        /** Runs regularly, for as long as the member has its slot. */
        void upkeep() throws IOException;

        /** Runs at each wake-up while the member runs, and returns in how many nanoseconds it is due again. */
        long takeOver() throws IOException;

        /** Runs once the member has stopped, until it has returned normally. */
        void windDown();
    }

    private static final long UPKEEP_PERIOD = MILLISECONDS.toNanos(200);
    private static final long REPORT_PERIOD = SECONDS.toNanos(10);

    private final DomainLabel domain;
    private final Lifecycle lifecycle;
    private final PeerWatch peers;
    private final Work work;
    private final long period;

    private volatile boolean finishing;
    private long lastUpkeep = System.nanoTime();
    private long lastReport = lastUpkeep - REPORT_PERIOD;
    private boolean woundDown;
    private @Nullable Throwable trouble;

    AgentThread(DomainLabel domain, Lifecycle lifecycle, PeerWatch peers, Work work, long lease) {
        super(null, null, "conclave-agent-" + domain.name(), 0, false);
        this.domain = domain;
        this.lifecycle = lifecycle;
        this.peers = peers;
        this.work = work;
        this.period = lease == 0 ? UPKEEP_PERIOD : Math.min(UPKEEP_PERIOD, lease / 5);
        setDaemon(true);
    }

    @Override
    public void run() {
        try {
            while (!finishing) {
                round();
            }
        } finally {
            if (!finishing) {
                lifecycle.fail("its background thread was ended");
                work.windDown();
            }
        }
    }

    private void round() {
        long due = Long.MAX_VALUE;
        try {
            upkeep();
        } catch (Throwable e) {
            trouble = e;
        }
        try {
            due = takeOverOrWindDown();
        } catch (Throwable e) {
            trouble = e;
        }
        try {
            rest(due);
        } catch (Throwable e) {
            trouble = trouble == null ? e : trouble;
        }
    }

    private void upkeep() throws IOException {
        if (System.nanoTime() - lastUpkeep >= period) {
            lastUpkeep = System.nanoTime();
            work.upkeep();
        }
    }

    /** Returns in how many nanoseconds a campaign is due. */
    private long takeOverOrWindDown() throws IOException {
        if (lifecycle.isRunning()) {
            return work.takeOver();
        }
        if (!woundDown) {
            work.windDown();
            woundDown = true;
        }
        return Long.MAX_VALUE;
    }

    private void rest(long due) throws IOException {
        // Nobody has a reason to interrupt this thread, and a set flag would keep it from sleeping.
        Thread.interrupted();
        if (trouble != null) {
            LockSupport.parkNanos(period);
            report(trouble);
            trouble = null;
        } else {
            long nanos = Math.min(due, period - (System.nanoTime() - lastUpkeep));
            peers.await(Math.max(1, NANOSECONDS.toMillis(nanos + MILLISECONDS.toNanos(1) - 1)));
        }
    }

    /** A lack of memory or descriptors may pass, but the JVM never tries again to link what it could not. */
    private void report(Throwable cause) {
        if (cause instanceof LinkageError) {
            lifecycle.fail("its background thread cannot go on (" + cause + ")");
        } else if (!lifecycle.areRegistersLost() && System.nanoTime() - lastReport >= REPORT_PERIOD) {
            Log.warn("The agent thread of " + domain + " will try again after an error", cause);
            lastReport = System.nanoTime();
        }
    }

    /** Ends the thread and waits for that, whatever interrupts come. */
    void finish() {
        finishing = true;
        peers.wake();
        LockSupport.unpark(this);
        boolean interrupted = false;
        while (isAlive()) {
            try {
                join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
