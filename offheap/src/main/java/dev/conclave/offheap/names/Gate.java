package dev.conclave.offheap.names;

import dev.conclave.offheap.members.Lifecycle;
import org.jspecify.annotations.Nullable;

/**
 * The right to use a member's pin in one entry, for one generation of it.
 *
 * <p>A member has one pin per entry, so two of its threads must never be at one entry together. That holds across
 * generations too: a thread with a stale handle would pin, notice and unpin, and so erase the pin of a sibling that
 * holds the entry's new lock. So a gate is replaced only by a thread that has taken it, and a replaced gate gives no
 * right. Threads that queued for the old name then never wait behind a holder of the new one.
 *
 * @param <S> what the gate's user keeps per entry, guarded by the gate and passed on to its replacement
 */
@SuppressWarnings("serial")
public final class Gate<S> extends MemberMutex {
    private final Name name;
    private final Entry entry;
    private final S local;
    private boolean replaced;
    private volatile @Nullable Runnable eviction;

    Gate(Lifecycle lifecycle, Name name, Entry entry, S local) {
        super(lifecycle);
        this.name = name;
        this.entry = entry;
        this.local = local;
    }

    boolean isFor(Name wanted) {
        return name.isSameAs(wanted);
    }

    public Name name() {
        return name;
    }

    /** Tells whether the gate was made for another handle than the one that has this name, so that the name recurs. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isReopenedBy(Name opener) {
        return opener != name;
    }

    public Entry entry() {
        return entry;
    }

    public S local() {
        return local;
    }

    /** Only meaningful to the thread that has taken the gate. */
    public boolean isReplaced() {
        return replaced;
    }

    /**
     * Lets whoever must replace this gate make its taker leave. A wait in steps needs that: it keeps the gate between
     * its steps, and the thread that would take the next step may be the one that wants to replace it.
     */
    public void setEviction(@Nullable Runnable eviction) {
        this.eviction = eviction;
    }

    void evict() {
        Runnable current = eviction;
        if (current != null) {
            current.run();
        }
    }

    void markReplaced() {
        replaced = true;
    }
}
