package dev.conclave.offheap.names;

import dev.conclave.offheap.members.Lifecycle;
import org.jspecify.annotations.Nullable;

/** What all handles share. Two are equal if they are of one member, one kind and one name. */
public abstract class Handle {
    protected final Name name;
    protected final Lifecycle lifecycle;

    /** The {@code lifecycle} stands for the member, which has one. */
    protected Handle(Name name, Lifecycle lifecycle) {
        this.name = name;
        this.lifecycle = lifecycle;
    }

    public final String name() {
        return name.text();
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Handle handle && lifecycle.equals(handle.lifecycle) && name.isSameAs(handle.name);
    }

    @Override
    public final int hashCode() {
        return name.text().hashCode();
    }

    @Override
    public String toString() {
        return name.toString();
    }
}
