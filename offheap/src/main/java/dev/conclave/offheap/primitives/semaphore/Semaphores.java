package dev.conclave.offheap.primitives.semaphore;

import dev.conclave.ConclaveObserver;
import dev.conclave.FencedSemaphore;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.Part;
import dev.conclave.offheap.names.PartName;
import dev.conclave.offheap.names.PinWatch;
import dev.conclave.offheap.names.SharedPin;
import dev.conclave.offheap.names.SharedPins;
import dev.conclave.offheap.primitives.hold.Holds;
import dev.conclave.offheap.primitives.lock.Locks;
import java.util.function.Supplier;

/** Makes one member's semaphores. They share its pins, so that a handle needs to keep nothing but caches. */
public final class Semaphores {
    private final Tickets tickets;
    private final Uses uses;
    private final Locks locks;
    private final Holds holds;
    private final PinWatch watch;
    private final Lifecycle lifecycle;
    private final ConclaveObserver observer;
    private final NameTable table;

    public Semaphores(
            NameEntry layout,
            NameTable table,
            Locks locks,
            Holds holds,
            PinWatch watch,
            Lifecycle lifecycle,
            ConclaveObserver observer) {
        this.tickets = new Tickets(watch.registers(), layout, watch.pins());
        this.uses = new Uses(
                new Capacity(watch.registers(), layout, watch.slots()),
                tickets,
                new SharedPins<>(watch.registers(), watch.pins(), table, lifecycle, SharedPin::new),
                locks,
                watch);
        this.table = table;
        this.locks = locks;
        this.holds = holds;
        this.watch = watch;
        this.lifecycle = lifecycle;
        this.observer = observer;
    }

    public FencedSemaphore named(String name, int permits) {
        Name main = new Name(new PartName(Part.SEMAPHORE, 0, name));
        PermitEntries entries = new PermitEntries(name, permits, watch.registers(), table, watch.slots());
        Supplier<PermitClaim> claims =
                () -> new PermitClaim(main, permits, entries, uses, tickets, locks, watch, lifecycle, observer);
        return new NamedSemaphore(main, permits, claims, holds, lifecycle);
    }
}
