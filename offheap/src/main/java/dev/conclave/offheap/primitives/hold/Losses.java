package dev.conclave.offheap.primitives.hold;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.support.Log;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

/** The callbacks that wait for a member to fail. They run on a thread of their own, which no future can hold up. */
final class Losses implements Runnable {
    private final String domain;
    private final Lifecycle lifecycle;
    private final Map<OpenHold, Queue<Runnable>> callbacks = new ConcurrentHashMap<>();
    private final AtomicBoolean reporting = new AtomicBoolean();

    Losses(String domain, Lifecycle lifecycle) {
        this.domain = domain;
        this.lifecycle = lifecycle;
    }

    void add(OpenHold hold, Runnable callback) {
        // Checked under the map's lock on this hold, which its closer takes after it has marked it closed.
        callbacks.compute(hold, (unused, known) -> {
            if (hold.isClosed()) {
                return known;
            }
            Queue<Runnable> queue = known == null ? new ConcurrentLinkedQueue<>() : known;
            queue.add(callback);
            return queue;
        });
        report();
    }

    /** Forgets a closed hold, unless it was lost first. */
    void remove(OpenHold hold) {
        if (!lifecycle.hasFailed()) {
            callbacks.remove(hold);
        }
    }

    /** Starts the callbacks if the member has failed. It waits for nothing, so the agent thread may call it. */
    void report() {
        if (!lifecycle.hasFailed() || callbacks.isEmpty() || !reporting.compareAndSet(false, true)) {
            return;
        }
        try {
            Thread thread = new Thread(null, this, "conclave-loss-" + domain, 0, false);
            thread.setDaemon(true);
            thread.start();
        } catch (OutOfMemoryError e) {
            // The agent thread tries again at its next upkeep.
            reporting.set(false);
        }
    }

    @Override
    public void run() {
        try {
            for (OpenHold hold : List.copyOf(callbacks.keySet())) {
                Queue<Runnable> queue = callbacks.remove(hold);
                if (queue != null) {
                    queue.forEach(Losses::call);
                }
            }
        } finally {
            reporting.set(false);
        }
        report();
    }

    private static void call(Runnable callback) {
        try {
            callback.run();
        } catch (Throwable e) {
            Log.warn("A callback for a lost hold failed", e);
        }
    }
}
