package dev.conclave.offheap.names;

import static dev.conclave.offheap.format.TableLayout.PINS;

import dev.conclave.core.lock.Pins;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.members.DeadMembers;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.NameTable.Placement;
import dev.conclave.offheap.runtime.Pause;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How the threads of one member get at one table: from a name to the {@link Gate} of its entry. It keeps one gate per
 * entry and nothing per name, so the heap stays flat however many names pass.
 *
 * @param <S> see {@link Gate}
 */
public final class Gates<S> {
    /** What a visitor pins. No lock has a bank of this number, so a visit never looks like a round in progress. */
    private static final int WHOLE_ENTRY = Pins.TARGETS - 1;

    /** How long a table that looks full waits for peers' inserts. Only a frozen peer takes this long. */
    private static final long SETTLING_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final long SETTLING_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Registers registers;
    private final Pins pins;
    private final DeadMembers deadMembers;
    private final Lifecycle lifecycle;
    private final NameTable table;
    private final MemberMutex inserting;
    private final AtomicReferenceArray<@Nullable Gate<S>> gates;
    private final Supplier<S> newLocal;

    public Gates(
            NameTable table,
            Registers registers,
            Pins pins,
            DeadMembers deadMembers,
            Lifecycle lifecycle,
            Supplier<S> newLocal) {
        this.table = table;
        this.registers = registers;
        this.pins = pins;
        this.deadMembers = deadMembers;
        this.lifecycle = lifecycle;
        this.inserting = new MemberMutex(lifecycle);
        this.gates = new AtomicReferenceArray<>(table.size());
        this.newLocal = newLocal;
    }

    /** Tells whether a gate's entry still has its name, which vouches for all that was read from it. */
    public boolean isNamed(Gate<S> gate) {
        return table.isNamed(gate.entry());
    }

    /** Takes the name from an entry that the caller is {@linkplain #visit visiting}, and tells whether this call did it. */
    public boolean retire(Gate<S> gate) {
        return table.retire(gate.entry());
    }

    /** Returns the gate of the name's entry, or null if the name has none. */
    public @Nullable Gate<S> find(Name name) {
        while (true) {
            lifecycle.check();
            Entry entry = table.find(name);
            if (entry == null) {
                return null;
            }
            Gate<S> gate = table.revive(entry) ? gateOf(name, entry) : null;
            if (gate != null) {
                return gate;
            }
        }
    }

    /** Returns the gate of the name's entry, after giving it one if need be, or null if there is no room. */
    public @Nullable Gate<S> findOrInsert(Name name, Placement placement) {
        Gate<S> gate = find(name);
        while (gate == null) {
            Entry entry = insert(name, placement);
            if (entry == null) {
                return null;
            }
            gate = table.revive(entry) ? gateOf(name, entry) : null;
        }
        return gate;
    }

    private @Nullable Entry insert(Name name, Placement placement) {
        inserting.enter();
        try {
            Entry entry = table.findOrInsert(name, placement);
            return entry != null ? entry : insertWhenNearlyFull(name, placement);
        } finally {
            inserting.leave();
        }
    }

    /** Peers may have taken the last entries for this very name, or for a name that needs only one of them. */
    private @Nullable Entry insertWhenNearlyFull(Name name, Placement placement) {
        long start = System.nanoTime();
        while (true) {
            // Dead members that nobody has had to wait for still count as pinning.
            deadMembers.evictAllDead();
            boolean lastTry = table.isSettled(placement) || System.nanoTime() - start > SETTLING_NANOS;
            Entry entry = table.findOrInsert(name, placement);
            if (entry != null || lastTry) {
                return entry;
            }
            Pause.uninterruptibly(SETTLING_PAUSE_NANOS);
            lifecycle.check();
        }
    }

    /**
     * Returns the gate that the calling thread has taken for this name, if any. It works after the member has stopped.
     */
    public @Nullable Gate<S> taken(Name name) {
        if (lifecycle.areRegistersLost()) {
            return all().stream()
                    .filter(gate -> gate.isMine() && gate.isFor(name))
                    .findAny()
                    .orElse(null);
        }
        Entry entry = table.find(name);
        Gate<S> gate = entry == null ? null : gates.get(entry.index());
        return gate != null && gate.isMine() ? gate : null;
    }

    /** Returns null if the entry has since passed to another name. */
    private @Nullable Gate<S> gateOf(Name name, Entry entry) {
        while (true) {
            Gate<S> gate = gates.get(entry.index());
            if (gate == null) {
                gates.compareAndSet(entry.index(), null, new Gate<>(lifecycle, name, entry, newLocal.get()));
            } else if (gate.entry().generation() >= entry.generation()) {
                return gate.entry().generation() == entry.generation() ? gate : null;
            } else {
                replace(gate, name, entry);
            }
        }
    }

    /** The wait is short: whoever has the old gate is about to find its generation over. */
    private void replace(Gate<S> old, Name name, Entry entry) {
        old.evict();
        old.enter();
        try {
            if (!old.isReplaced()) {
                gates.set(entry.index(), new Gate<>(lifecycle, name, entry, old.local()));
                old.markReplaced();
            }
        } finally {
            old.leave();
        }
    }

    /**
     * Runs an action while the entry is pinned and returns its result, or returns null if the entry has lost its name.
     */
    public <T> @Nullable T visit(Gate<S> gate, Supplier<T> action) {
        int pinsAt = gate.entry().at() + PINS;
        gate.enter();
        try {
            if (gate.isReplaced()) {
                return null;
            }
            pins.pin(registers, pinsAt, WHOLE_ENTRY);
            try {
                return table.revive(gate.entry()) ? action.get() : null;
            } finally {
                pins.unpin(registers, pinsAt);
            }
        } finally {
            gate.leave();
        }
    }

    /** The gates of all entries that this member has used. */
    public List<Gate<S>> all() {
        List<Gate<S>> all = new ArrayList<>();
        for (int i = 0; i < gates.length(); i++) {
            Gate<S> gate = gates.get(i);
            if (gate != null) {
                all.add(gate);
            }
        }
        return all;
    }

    /** Makes queued threads notice that the member has stopped. */
    public void wakeQueues() {
        inserting.wakeQueue();
        for (Gate<S> gate : all()) {
            gate.wakeQueue();
        }
    }

    /** Tells whether any thread is at work in this table. */
    public boolean isBusy() {
        boolean busy = inserting.isTaken();
        for (Gate<S> gate : all()) {
            busy |= gate.isTaken();
        }
        return busy;
    }
}
