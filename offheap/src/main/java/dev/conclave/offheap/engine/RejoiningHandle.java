package dev.conclave.offheap.engine;

import dev.conclave.offheap.names.Handle;
import dev.conclave.offheap.names.Kind;
import dev.conclave.offheap.names.Name;
import org.jspecify.annotations.Nullable;

/** A handle that follows its member into new files. */
abstract class RejoiningHandle<T> extends Handle {
    private record Target<T>(DomainMember member, T handle) {}

    private final Latest latest;

    /** A cache that threads may race on: a target is safely published by its final fields, and is checked at each use. */
    private @Nullable Target<T> cached;

    RejoiningHandle(Kind kind, String name, Latest latest) {
        super(new Name(kind, name), latest.lifecycle());
        this.latest = latest;
        lifecycle.check();
    }

    /** Makes a member's own handle. It must work after that member has stopped, since a holder still has to unlock. */
    abstract T handleOf(DomainMember member);

    final T target() {
        return targetIn(latest.member());
    }

    final T targetIn(DomainMember member) {
        Target<T> target = cached;
        if (target == null || !target.member().equals(member)) {
            target = new Target<>(member, handleOf(member));
            cached = target;
        }
        return target.handle();
    }
}
