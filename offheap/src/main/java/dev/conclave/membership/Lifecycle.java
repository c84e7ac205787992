package dev.conclave.membership;

import dev.conclave.ConclaveException;
import dev.conclave.file.DomainPaths;
import org.jspecify.annotations.Nullable;

/** Whether a member may start new work. It stops for good when it is closed, or when it can no longer be sure. */
public final class Lifecycle {
    private final DomainPaths paths;
    private volatile boolean running = true;
    private volatile boolean closed;
    private volatile boolean registersLost;
    private volatile @Nullable String failure;

    Lifecycle(DomainPaths paths) {
        this.paths = paths;
    }

    public boolean isRunning() {
        return running;
    }

    public boolean isClosed() {
        return closed;
    }

    /** Tells whether the file was truncated or overwritten, so that touching it could crash the JVM or harm others. */
    public boolean areRegistersLost() {
        return registersLost;
    }

    /** Throws unless the member is running. */
    public void check() {
        if (!running) {
            throw closed
                    ? new IllegalStateException("This member of " + paths + " is closed. Open a new one.")
                    : new ConclaveException(failureMessage());
        }
    }

    public String failureMessage() {
        return "This member of " + paths + " has stopped because " + failure
                + ". Close it and open the domain again, and keep cleaners such as logind's RemoveIPC away from the directory.";
    }

    public void close() {
        closed = true;
        running = false;
    }

    /** Tells whether this was the first failure. */
    synchronized boolean fail(String reason) {
        boolean first = failure == null;
        if (first) {
            failure = reason;
        }
        running = false;
        return first;
    }

    boolean failWithRegistersLost(String reason) {
        registersLost = true;
        return fail(reason);
    }
}
