package dev.conclave.spring.leadership;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Counts the guarded methods that are running, so that a shutdown can wait for them. */
public final class RunningWork {
    private int running;

    /** Null until a shutdown begins. */
    private @Nullable CompletableFuture<Void> drained;

    private volatile boolean abandoned;

    /** Begins work that needs no leadership. It is always let in, since its lock outlasts the shutdown. */
    public synchronized void begin() {
        running++;
    }

    /** Begins a leader's work, unless the leadership is being given up. Work that is running may still nest more. */
    public synchronized boolean tryBeginAsLeader(boolean nested) {
        if (drained == null || (nested && !drained.isDone())) {
            running++;
            return true;
        }
        return false;
    }

    public synchronized void end() {
        running--;
        completeIfDrained();
    }

    /** Lets no more of a leader's work in. The result completes when no work runs. */
    synchronized CompletableFuture<Void> drain() {
        drained = new CompletableFuture<>();
        completeIfDrained();
        return drained;
    }

    /** Notes that the shutdown has stopped waiting. From now on not even nested work may act as the leader. */
    void abandon() {
        abandoned = true;
    }

    public boolean isAbandoned() {
        return abandoned;
    }

    synchronized void reopen() {
        abandoned = false;
        drained = null;
    }

    private void completeIfDrained() {
        if (drained != null && running == 0) {
            drained.complete(null);
        }
    }
}
