package dev.conclave.spring.guard;

import dev.conclave.Conclave;
import dev.conclave.Hold;
import dev.conclave.spring.LockNotAcquiredException;
import dev.conclave.spring.zookeeper.Ensembles;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What one call must hold: the lock of a name, or one of its permits if it has several. */
record NamedLock(Conclave member, String name, int permits) {
    boolean isSemaphore() {
        return permits > 1;
    }

    /** Then it can be lost, and releasing it waits for the network. */
    boolean isRemote() {
        return Ensembles.isMember(member);
    }

    CompletableFuture<? extends Hold> holdAsync() {
        return isSemaphore()
                ? member.semaphore(name, permits).holdAsync()
                : member.lock(name).holdAsync();
    }

    /** A null {@code waitFor} sets no limit. */
    Optional<? extends Hold> tryHold(@Nullable Duration waitFor) {
        Duration timeout = waitFor == null ? Duration.ofNanos(Long.MAX_VALUE) : waitFor;
        return isSemaphore()
                ? member.semaphore(name, permits).tryHold(timeout)
                : member.lock(name).tryHold(timeout);
    }

    LockNotAcquiredException timedOut(String method, @Nullable Duration waitFor) {
        String obstacle = isSemaphore() ? " had all its " + permits + " permits out" : " was held";
        if (isRemote()) {
            // To ask the ensemble who holds it could take longer than the wait.
            obstacle += ", or the ensemble did not answer,";
        } else if (!isSemaphore()) {
            obstacle += byWhom();
        }
        return new LockNotAcquiredException(
                name,
                method + "() did not run: " + this + obstacle + " throughout its wait of " + waitFor
                        + ". Try again, or raise waitFor.",
                null);
    }

    private String byWhom() {
        return member.status().locks().stream()
                .filter(held -> held.name().equals(name))
                .flatMap(held -> held.holder().stream())
                .map(holder -> ", last by process " + holder.pid() + " on " + holder.host() + ",")
                .findAny()
                .orElse("");
    }

    LockNotAcquiredException interrupted(String method, InterruptedException cause) {
        return new LockNotAcquiredException(
                name, method + "() did not run: its wait for " + this + " was interrupted.", cause);
    }

    IllegalStateException nested(String method) {
        return new IllegalStateException(method + "() did not run: it was called from a method that holds " + this
                + ", and could wait for itself. Only methods that return no stage or publisher re-enter each other.");
    }

    @Override
    public String toString() {
        return (isSemaphore() ? "the semaphore '" : "the lock '") + name + "'";
    }
}
