package dev.conclave.zookeeper.primitives;

import dev.conclave.TestAndSet;
import dev.conclave.zookeeper.layout.Name;

/** A flag is set if its node exists. */
public final class NamedTestAndSet extends OneShot implements TestAndSet {
    public NamedTestAndSet(Name name, Lifecycle lifecycle) {
        super(name, lifecycle);
    }

    @Override
    public boolean testAndSet() {
        return !offer(new byte[0]).created();
    }

    @Override
    public boolean isSet() {
        return read().isPresent();
    }
}
