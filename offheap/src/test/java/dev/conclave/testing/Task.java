package dev.conclave.testing;

import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Work on another thread. */
public record Task<T>(Thread thread, Future<T> result) {
    /** Waits for the result, and rethrows what the work threw. */
    public T join() throws Exception {
        try {
            return result.get(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Exception cause) {
                throw cause;
            }
            throw e;
        }
    }

    /** Waits until the thread sleeps. */
    public Task<T> awaitBlocked() {
        Sandbox.eventually()
                .until(() -> thread.getState() == Thread.State.WAITING
                        || thread.getState() == Thread.State.TIMED_WAITING
                        || isAtDoorbell());
        return this;
    }

    /** A thread counts as runnable while it selects. */
    private boolean isAtDoorbell() {
        return Arrays.stream(thread.getStackTrace())
                .anyMatch(frame -> frame.getClassName().endsWith("Doorbell")
                        && frame.getMethodName().equals("await"));
    }
}
