package dev.conclave.offheap.engine;

import dev.conclave.Lease;
import dev.conclave.offheap.names.Kind;
import java.time.Duration;
import java.util.OptionalLong;

/** A lease that was carried over keeps its token. One that could not be is waited out. */
final class RejoiningLease extends RejoiningHandle<Lease> implements Lease {
    private final Remembered remembered;

    RejoiningLease(String name, Latest latest, Remembered remembered) {
        super(Kind.LEASE, name, latest);
        this.remembered = remembered;
    }

    @Override
    Lease handleOf(DomainMember member) {
        return member.primitives().lease(name());
    }

    @Override
    public OptionalLong tryAcquire(Duration duration) {
        // In this order: what is remembered is complete before its member becomes the latest.
        Lease lease = target();
        lifecycle.check();
        return remembered.isLeased(name()) ? OptionalLong.empty() : lease.tryAcquire(duration);
    }

    @Override
    public boolean extend(long token, Duration duration) {
        return target().extend(token, duration);
    }

    @Override
    public boolean release(long token) {
        return target().release(token);
    }
}
