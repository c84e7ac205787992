package dev.conclave.zookeeper.primitives;

import dev.conclave.FencedLock;
import dev.conclave.Hold;
import dev.conclave.Synchronizer;
import dev.conclave.core.argument.Quoting;
import dev.conclave.zookeeper.connection.Futures;
import dev.conclave.zookeeper.layout.DomainNodes;
import dev.conclave.zookeeper.layout.Kind;
import dev.conclave.zookeeper.layout.Name;
import dev.conclave.zookeeper.layout.SeatRecord;
import dev.conclave.zookeeper.queue.Rule;
import dev.conclave.zookeeper.session.Call;
import dev.conclave.zookeeper.status.StatusReader;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A plain lock, or the exclusive side of a read-write lock. */
public final class NamedLock extends ThreadLock implements FencedLock {
    private final Request request;

    public NamedLock(Name name, Lifecycle lifecycle, Holds holds, ThreadHolds threads) {
        super(name, name.kind() == Kind.LOCK ? "lock" : "write lock", false, lifecycle, holds, threads);
        this.request = name.kind() == Kind.LOCK
                ? new Request(name, Rule.exclusive(name), null)
                : new Request(name, Rule.writer(name), Synchronizer.WRITE_LOCK);
    }

    @Override
    Request request() {
        if (threads.find(name, true) != null && !isHeldByCurrentThread()) {
            throw new IllegalStateException("This thread holds the read lock of the " + name
                    + ", and cannot upgrade: it would wait for itself. Unlock the read lock first.");
        }
        return request;
    }

    @Override
    String whoHolds() {
        try {
            Call call = lifecycle.call();
            return ", which is "
                    + call.await(StatusReader.seat(lifecycle.session(call), name, DomainNodes.ONLY_SEAT))
                            .flatMap(SeatRecord::holder)
                            .map(holder -> "held by " + Quoting.process(holder.pid(), holder.host()))
                            .orElse("free");
        } catch (IllegalStateException closedOrCutOff) {
            return "";
        }
    }

    @Override
    public long fencingToken() {
        return requireHeld().hold.fencingToken();
    }

    @Override
    public boolean previousHolderDied() {
        return requireHeld().hold.previousHolderDied();
    }

    @Override
    public Hold hold() {
        return await(Futures.FOREVER).orElseThrow();
    }

    @Override
    public Optional<Hold> tryHold(Duration timeout) {
        return await(Holds.nanos(timeout));
    }

    private Optional<Hold> await(long nanos) {
        if (nanos > 0 && isHeldByCurrentThread()) {
            throw new IllegalStateException(
                    "A hold is not reentrant, so this thread would wait for itself: it has locked the " + this
                            + ". Unlock first, or lock again instead.");
        }
        return holds.awaitOrCancel(request(), nanos).map(OpenHold::reported);
    }

    /** The future belongs to no thread, so it may wait for this one's locks. */
    @Override
    public CompletableFuture<Hold> holdAsync() {
        return holds.awaitAsync(request, Hold.class);
    }
}
