package dev.conclave.offheap.primitives.hold;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.support.Completers;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads behind a member's futures, which exist only while there are any. One polls the first of each line and
 * runs no user code. A few others complete the futures, so that a continuation neither delays a wait nor runs on the
 * stack of the one before it.
 */
final class Poller {
    private static final long LINGER_SECONDS = 1;

    private final String domain;
    private final Lifecycle lifecycle;
    private final PeerWatch peers;
    private final Set<HoldFuture<?>> firsts = ConcurrentHashMap.newKeySet();
    private final Completers completers;

    private volatile @Nullable Thread thread;
    private int pending;

    Poller(String domain, Lifecycle lifecycle, PeerWatch peers) {
        this.domain = domain;
        this.lifecycle = lifecycle;
        this.peers = peers;
        this.completers = new Completers(domain);
    }

    /** Keeps the polling thread alive until {@link #remove}, so that no later step can fail for want of one. */
    synchronized void add() {
        if (thread == null) {
            Thread started = new Thread(null, this::run, "conclave-poller-" + domain, 0, false);
            started.setDaemon(true);
            started.start();
            thread = started;
        }
        pending++;
    }

    void remove(HoldFuture<?> future) {
        firsts.remove(future);
        synchronized (this) {
            pending--;
        }
    }

    /** Polls this future soon, and from then on. */
    void poll(HoldFuture<?> future) {
        firsts.add(future);
        LockSupport.unpark(thread);
    }

    void complete(Runnable completion) {
        completers.execute(completion);
    }

    private void run() {
        peers.subscribe();
        try {
            long lastBusy = System.nanoTime();
            while (true) {
                if (isBusy()) {
                    lastBusy = System.nanoTime();
                } else if ((!lifecycle.isRunning() || System.nanoTime() - lastBusy > SECONDS.toNanos(LINGER_SECONDS))
                        && retire()) {
                    return;
                }
                LockSupport.parkNanos(this, pollAll());
                // Nobody has a reason to interrupt this thread, and a set flag would keep it from sleeping.
                Thread.interrupted();
            }
        } finally {
            peers.unsubscribe();
        }
    }

    /** News from a peer does not say which line it concerns, so each wake-up looks at all. */
    private long pollAll() {
        long nap = ClaimNaps.LONGEST;
        try {
            for (Iterator<HoldFuture<?>> futures = firsts.iterator(); futures.hasNext(); ) {
                long wanted = futures.next().poll();
                if (wanted == HoldFuture.OVER) {
                    futures.remove();
                } else {
                    nap = Math.min(nap, wanted);
                }
            }
        } catch (OutOfMemoryError e) {
            // Every future depends on this thread, and the next round tries again.
        }
        return nap;
    }

    private synchronized boolean isBusy() {
        return pending > 0;
    }

    private synchronized boolean retire() {
        if (pending == 0) {
            thread = null;
            firsts.clear();
        }
        return pending == 0;
    }
}
