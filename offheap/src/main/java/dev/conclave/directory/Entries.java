package dev.conclave.directory;

import static dev.conclave.format.TableLayout.PINS;

import dev.conclave.core.lock.Pins;
import dev.conclave.directory.NameDirectory.Placement;
import dev.conclave.directory.NameDirectory.Tenancy;
import dev.conclave.format.TableLayout;
import dev.conclave.membership.Lifecycle;
import dev.conclave.membership.Membership;
import dev.conclave.membership.Pause;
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
public final class Entries<S> {
    /** What a visitor pins. No lock has a bank of this number, so a visit never looks like a round in progress. */
    private static final int WHOLE_ENTRY = Pins.TARGETS - 1;

    /** How long a table that looks full waits for peers' inserts. Only a frozen peer takes this long. */
    private static final long SETTLING_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final long SETTLING_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Membership membership;
    private final Lifecycle lifecycle;
    private final NameDirectory directory;
    private final Turnstile inserting;
    private final AtomicReferenceArray<@Nullable Gate<S>> gates;
    private final Supplier<S> newLocal;

    public Entries(Membership membership, TableLayout table, Tenancy tenancy, Supplier<S> newLocal) {
        this.membership = membership;
        this.lifecycle = membership.lifecycle();
        this.directory = new NameDirectory(
                membership.registers(),
                table,
                membership.file().header().seed(),
                membership.slots(),
                membership.id(),
                tenancy);
        this.inserting = new Turnstile(lifecycle);
        this.gates = new AtomicReferenceArray<>(table.entries());
        this.newLocal = newLocal;
    }

    public NameDirectory directory() {
        return directory;
    }

    /** Returns the gate of the name's entry, or null if the name has none. */
    public @Nullable Gate<S> find(Name name) {
        while (true) {
            lifecycle.check();
            Entry entry = directory.find(name);
            if (entry == null) {
                return null;
            }
            Gate<S> gate = directory.revive(entry) ? gateOf(name, entry) : null;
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
            gate = directory.revive(entry) ? gateOf(name, entry) : null;
        }
        return gate;
    }

    private @Nullable Entry insert(Name name, Placement placement) {
        inserting.enter();
        try {
            Entry entry = directory.findOrInsert(name, placement);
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
            membership.undertaker().buryAllDead();
            boolean lastTry = directory.isSettled(placement) || System.nanoTime() - start > SETTLING_NANOS;
            Entry entry = directory.findOrInsert(name, placement);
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
            return gates().stream()
                    .filter(gate -> gate.isMine() && gate.isFor(name))
                    .findAny()
                    .orElse(null);
        }
        Entry entry = directory.find(name);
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
            membership.pins().pin(membership.registers(), pinsAt, WHOLE_ENTRY);
            try {
                return directory.revive(gate.entry()) ? action.get() : null;
            } finally {
                membership.pins().unpin(membership.registers(), pinsAt);
            }
        } finally {
            gate.leave();
        }
    }

    /** The gates of all entries that this member has used. */
    public List<Gate<S>> gates() {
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
        for (Gate<S> gate : gates()) {
            gate.wakeQueue();
        }
    }

    /** Tells whether any thread is at work in this table. */
    public boolean isBusy() {
        boolean busy = inserting.isTaken();
        for (Gate<S> gate : gates()) {
            busy |= gate.isTaken();
        }
        return busy;
    }
}
