package dev.conclave.offheap.primitives.semaphore;

import dev.conclave.ConclaveObserver;
import dev.conclave.FencedSemaphore;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.members.Lifecycle;
import dev.conclave.offheap.names.NameTable;
import dev.conclave.offheap.names.PinWatch;
import dev.conclave.offheap.names.SharedPin;
import dev.conclave.offheap.names.SharedPins;
import dev.conclave.offheap.primitives.hold.Holds;
import dev.conclave.offheap.primitives.lock.Locks;

/** What all of one member's semaphores share, so that its handles need to keep nothing but caches. */
public final class Semaphores {
    final Capacity capacity;
    final Tickets tickets;
    final SharedPins<SharedPin> userPins;
    final Locks locks;
    final Holds holds;
    final PinWatch watch;
    final Lifecycle lifecycle;
    final ConclaveObserver observer;
    private final NameTable table;

    public Semaphores(
            NameEntry layout,
            NameTable table,
            Locks locks,
            Holds holds,
            PinWatch watch,
            Lifecycle lifecycle,
            ConclaveObserver observer) {
        this.capacity = new Capacity(watch.registers(), layout, watch.slots());
        this.tickets = new Tickets(watch.registers(), layout, watch.pins());
        this.userPins = new SharedPins<>(watch.registers(), watch.pins(), table, lifecycle, SharedPin::new);
        this.table = table;
        this.locks = locks;
        this.holds = holds;
        this.watch = watch;
        this.lifecycle = lifecycle;
        this.observer = observer;
    }

    public FencedSemaphore named(String name, int permits) {
        return new NamedSemaphore(
                name, permits, new PermitEntries(name, permits, watch.registers(), table, watch.slots()), this);
    }
}
