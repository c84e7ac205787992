package dev.conclave.offheap.engine;

import dev.conclave.Lease;
import java.time.Duration;
import java.util.OptionalLong;

/** A lease that was carried over keeps its token. One that could not be is waited out. */
final class RejoiningLease extends RejoiningHandle<Lease> implements Lease {
    private final Latest latest;
    private final Remembered remembered;

    RejoiningLease(String name, Latest latest, Remembered remembered) {
        super("lease", name, latest);
        this.latest = latest;
        this.remembered = remembered;
    }

    @Override
    Lease handleOf(DomainMember member) {
        return member.primitives().lease(name());
    }

    @Override
    public OptionalLong tryAcquire(Duration duration) {
        // In this order: what is remembered is complete before its member becomes the latest.
        DomainMember member = latest.member();
        member.lifecycle().check();
        return remembered.isLeased(name())
                ? OptionalLong.empty()
                : targetIn(member).tryAcquire(duration);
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
