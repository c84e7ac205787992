package dev.conclave.offheap.engine;

import dev.conclave.FencedSemaphore;
import dev.conclave.Permit;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A permit stays with the member that granted it, which does not rejoin before the permit is closed. */
final class RejoiningSemaphore extends RejoiningHandle<FencedSemaphore> implements FencedSemaphore {
    private final int permits;

    RejoiningSemaphore(String name, int permits, Latest latest) {
        super("semaphore", name, latest);
        this.permits = permits;
        // Refuses a number out of range now.
        target();
    }

    @Override
    FencedSemaphore handleOf(DomainMember member) {
        return member.primitives().synchronizers().semaphores().named(name(), permits);
    }

    @Override
    public int permits() {
        return permits;
    }

    @Override
    public Permit hold() {
        return target().hold();
    }

    @Override
    public Optional<Permit> tryHold(Duration timeout) {
        return target().tryHold(timeout);
    }

    @Override
    public CompletableFuture<Permit> holdAsync() {
        return target().holdAsync();
    }
}
