package dev.conclave.zookeeper.primitives;

import dev.conclave.zookeeper.layout.Name;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The holds that belong to a member's threads, with their reentries. */
public final class ThreadHolds {
    /** Only its thread touches it. */
    static final class Entry {
        final OpenHold hold;
        int count = 1;

        private Entry(OpenHold hold) {
            this.hold = hold;
        }
    }

    private record Key(Thread thread, Name name, boolean shared) {}

    private final Map<Key, Entry> entries = new ConcurrentHashMap<>();

    @Nullable
    Entry find(Name name, boolean shared) {
        return entries.get(new Key(Thread.currentThread(), name, shared));
    }

    void add(Name name, boolean shared, OpenHold hold) {
        entries.put(new Key(Thread.currentThread(), name, shared), new Entry(hold));
    }

    void remove(Name name, boolean shared) {
        entries.remove(new Key(Thread.currentThread(), name, shared));
    }
}
