package dev.conclave.offheap.names;

import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.support.NamedHandle;

/** A handle on an entry of the name table. */
public abstract class Handle extends NamedHandle {
    protected final Name name;
    protected final Lifecycle lifecycle;

    /** The {@code lifecycle} stands for the member, which has one. */
    protected Handle(Name name, Lifecycle lifecycle) {
        super(lifecycle, name, name.text());
        this.name = name;
        this.lifecycle = lifecycle;
    }
}
