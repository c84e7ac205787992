package dev.conclave.offheap.primitives.hold;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.members.PeerWatch;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * The order in which one member's threads and futures wait: first come, first served, per {@link Claim#line}. It only
 * gives fairness and saves polling, and decides nothing. A line takes memory only while somebody stands in it.
 */
public final class Lines {
    /** A thread or a future in a line. */
    interface Waiting {
        /** Called when it has become the first, and when what the first waits for may have come free. */
        void wake();
    }

    private static final class Line {
        /** Guarded by the map's lock on this line. */
        final Set<Waiting> waiting = new LinkedHashSet<>();

        volatile Waiting first;

        Line(Waiting first) {
            this.first = first;
        }
    }

    private static final class WaitingThread implements Waiting {
        private final Thread thread = Thread.currentThread();

        @Override
        public void wake() {
            LockSupport.unpark(thread);
        }
    }

    private final Map<Object, Line> lines = new ConcurrentHashMap<>();
    private final Lifecycle lifecycle;
    private final PeerWatch peers;

    Lines(Lifecycle lifecycle, PeerWatch peers) {
        this.lifecycle = lifecycle;
        this.peers = peers;
    }

    /** Waits on the calling thread, and tells whether the claim was granted in time. If not, the caller releases it. */
    public boolean await(Claim claim, long timeoutNanos) throws InterruptedException {
        if (awaitOrInterrupt(claim, timeoutNanos, true)) {
            return true;
        }
        if (timeoutNanos > 0 && Thread.interrupted()) {
            throw new InterruptedException();
        }
        return false;
    }

    /** Waits until the claim is granted, and keeps interrupts for later. */
    public void awaitUninterruptibly(Claim claim) {
        awaitOrInterrupt(claim, Long.MAX_VALUE, false);
    }

    private boolean awaitOrInterrupt(Claim claim, long timeoutNanos, boolean interruptible) {
        if (timeoutNanos <= 0) {
            return claim.tryNow();
        }
        long start = System.nanoTime();
        Waiting me = new WaitingThread();
        boolean subscribed = false;
        boolean interrupted = false;
        try {
            join(claim.line(), me);
            while (!(interrupted && interruptible)) {
                // When the member stops the first is woken, and each that leaves wakes the next.
                lifecycle.check();
                boolean first = isFirst(claim.line(), me);
                long nap = first ? claim.poll() : Long.MAX_VALUE;
                if (nap == Claim.GRANTED) {
                    return true;
                }
                long left = timeoutNanos - (System.nanoTime() - start);
                if (left <= 0) {
                    return claim.tryNow();
                }
                if (first && !subscribed) {
                    peers.subscribe();
                    subscribed = true;
                } else {
                    LockSupport.parkNanos(claim, Math.min(nap, left));
                    interrupted |= Thread.interrupted();
                }
            }
            return false;
        } finally {
            if (subscribed) {
                peers.unsubscribe();
            }
            leave(claim.line(), me);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    public boolean isEmpty(Object key) {
        return !lines.containsKey(key);
    }

    /** Has the first in a line look again, if anybody waits there. */
    public void wakeFirst(Object key) {
        Line line = lines.get(key);
        if (line != null) {
            line.first.wake();
        }
    }

    void join(Object key, Waiting newcomer) {
        lines.compute(key, (unused, known) -> {
            Line line = known == null ? new Line(newcomer) : known;
            line.waiting.add(newcomer);
            return line;
        });
    }

    boolean isFirst(Object key, Waiting waiting) {
        Line line = lines.get(key);
        return line != null && line.first == waiting;
    }

    void leave(Object key, Waiting leaver) {
        lines.computeIfPresent(key, (unused, line) -> {
            line.waiting.remove(leaver);
            if (line.waiting.isEmpty()) {
                return null;
            }
            line.first = line.waiting.iterator().next();
            return line;
        });
        wakeFirst(key);
    }
}
