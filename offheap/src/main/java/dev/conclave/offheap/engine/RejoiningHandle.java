package dev.conclave.offheap.engine;

import dev.conclave.core.argument.Utf8;
import org.jspecify.annotations.Nullable;

/** A handle that follows its member into new files. Two are equal if they are of one member, one kind and one name. */
abstract class RejoiningHandle<T> {
    private record Target<T>(DomainMember member, T handle) {}

    private final String kind;
    private final String name;
    private final Latest latest;

    /** A cache that threads may race on: a target is safely published by its final fields, and is checked at each use. */
    private @Nullable Target<T> cached;

    /** The {@code kind} is what messages call the object. */
    RejoiningHandle(String kind, String name, Latest latest) {
        latest.lifecycle().check();
        Utf8.encodeName(name, "The name of this " + kind);
        this.kind = kind;
        this.name = name;
        this.latest = latest;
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

    public final String name() {
        return name;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof RejoiningHandle<?> handle
                && latest.equals(handle.latest)
                && kind.equals(handle.kind)
                && name.equals(handle.name);
    }

    @Override
    public final int hashCode() {
        return name.hashCode();
    }

    @Override
    public final String toString() {
        return target().toString();
    }
}
