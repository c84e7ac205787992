package dev.conclave.offheap.members;

import dev.conclave.ConclaveException;
import dev.conclave.offheap.place.DomainLabel;
import org.jspecify.annotations.Nullable;

/** Whether a member may start new work. It stops for good when it is closed, or when it can no longer be sure. */
public final class Lifecycle {
    private enum Phase {
        RUNNING,
        FAILED,
        CLOSED
    }

    private final DomainLabel domain;
    private final boolean rejoins;

    /**
     * One field, because a thread that sees the member closed frees its slot: by then nobody may still see it running.
     */
    private volatile Phase phase = Phase.RUNNING;

    private volatile boolean registersLost;
    private volatile @Nullable String failure;

    public Lifecycle(DomainLabel domain) {
        this(domain, false);
    }

    /** Whether another member takes this one's place after a failure changes only what its message advises. */
    public Lifecycle(DomainLabel domain, boolean rejoins) {
        this.domain = domain;
        this.rejoins = rejoins;
    }

    public boolean isRunning() {
        return phase == Phase.RUNNING;
    }

    public boolean isClosed() {
        return phase == Phase.CLOSED;
    }

    /** Tells whether the member has failed, whether or not it was closed before or since. */
    public boolean hasFailed() {
        return failure != null;
    }

    /** Tells whether the file was truncated or overwritten, so that touching it could crash the JVM or harm others. */
    public boolean areRegistersLost() {
        return registersLost;
    }

    /** Throws unless the member is running. */
    public void check() {
        if (!isRunning()) {
            throw isClosed()
                    ? new IllegalStateException("This member of " + domain + " is closed. Open a new one.")
                    : new ConclaveException(failureMessage());
        }
    }

    public String failureMessage() {
        return "This member of " + domain + " has stopped because " + failure
                + (rejoins && !registersLost
                        ? ". It rejoins once every member has let go."
                        : ". Close it and open the domain again.");
    }

    public synchronized void close() {
        phase = Phase.CLOSED;
    }

    /** Stops the member. The first reason stands. */
    public synchronized void fail(String reason) {
        if (failure == null) {
            failure = reason;
        }
        if (isRunning()) {
            phase = Phase.FAILED;
        }
    }

    public void failWithRegistersLost(String reason) {
        registersLost = true;
        fail(reason);
    }
}
