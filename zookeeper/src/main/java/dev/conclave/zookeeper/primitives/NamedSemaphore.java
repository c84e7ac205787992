package dev.conclave.zookeeper.primitives;

import dev.conclave.FencedSemaphore;
import dev.conclave.Permit;
import dev.conclave.Synchronizer;
import dev.conclave.core.argument.Range;
import dev.conclave.support.NamedHandle;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.queue.Rule;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A handle on a semaphore. */
public final class NamedSemaphore extends NamedHandle implements FencedSemaphore {
    private final int permits;
    private final Request request;
    private final Holds holds;

    public NamedSemaphore(Name name, int permits, Lifecycle lifecycle, Holds holds) {
        super(lifecycle, name, name.text());
        this.permits = Range.check("permits", permits, MAX_PERMITS);
        this.request = new Request(name, Rule.permit(name, permits), Synchronizer.SEMAPHORE);
        this.holds = holds;
    }

    @Override
    public int permits() {
        return permits;
    }

    @Override
    public Permit hold() {
        return holds.awaitOrCancel(request, Futures.FOREVER).orElseThrow().reported();
    }

    @Override
    public Optional<Permit> tryHold(Duration timeout) {
        return holds.awaitOrCancel(request, Holds.nanos(timeout)).map(OpenHold::reported);
    }

    @Override
    public CompletableFuture<Permit> holdAsync() {
        return holds.awaitAsync(request, Permit.class);
    }
}
