package dev.conclave.offheap.primitives.semaphore;

import dev.conclave.ConclaveException;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.PinWatch;
import dev.conclave.offheap.names.SharedPin;
import dev.conclave.offheap.names.SharedPins;
import dev.conclave.offheap.primitives.lock.LockState;
import dev.conclave.offheap.primitives.lock.Locks;
import org.jspecify.annotations.Nullable;

/** Counts one member's claims among the users of their semaphores, under an agreed {@link Capacity}. */
final class Uses {
    /** One claim's share in its member's pin on a semaphore's main entry. */
    record Use(SharedPin pin) {
        Entry main() {
            return pin.entry();
        }

        void end() {
            pin.leave(() -> {});
        }
    }

    private final Capacity capacity;
    private final Tickets tickets;
    private final SharedPins<SharedPin> pins;
    private final Locks locks;
    private final PinWatch watch;

    Uses(Capacity capacity, Tickets tickets, SharedPins<SharedPin> pins, Locks locks, PinWatch watch) {
        this.capacity = capacity;
        this.tickets = tickets;
        this.pins = pins;
        this.locks = locks;
        this.watch = watch;
    }

    /** Returns null if another thread or member is in the middle of the same steps, or has just undone this one's. */
    @Nullable
    Use tryBegin(Name name, int permits) {
        Gate<LockState> gate = locks.open(name);
        SharedPin pin = pins.behind(gate);
        if (tryShare(pin, permits)) {
            return new Use(pin);
        }
        refuseOtherNumber(name, gate.entry(), permits);
        if (!capacity.is(gate.entry(), permits) && locks.tryAcquire(gate)) {
            try {
                capacity.change(gate.entry(), permits);
            } finally {
                locks.release(gate);
            }
        }
        return tryShare(pin, permits) ? new Use(pin) : null;
    }

    /** Each check comes before the pin as well, so that a caller who will be refused does not count as a user. */
    private boolean tryShare(SharedPin pin, int permits) {
        Entry main = pin.entry();
        if (capacity.wasAgreedAs(main, permits) && pin.tryJoin()) {
            if (capacity.wasAgreedAs(main, permits)) {
                return true;
            }
            pin.leave(() -> {});
            return false;
        }
        if (!capacity.is(main, permits) || !pin.tryPin()) {
            return false;
        }
        boolean agreed = false;
        try {
            // The slot's last member may have died waiting.
            tickets.show(main, Tickets.NONE);
            agreed = capacity.is(main, permits);
            return agreed;
        } finally {
            if (agreed) {
                pin.share();
            } else {
                pin.unpin();
            }
        }
    }

    private void refuseOtherNumber(Name name, Entry main, int permits) {
        int inUse = capacity.inUse(main);
        if (inUse != 0 && inUse != permits) {
            watch.evictDead(main);
            inUse = capacity.inUse(main);
        }
        if (inUse != 0 && inUse != permits) {
            throw new ConclaveException("The " + name + " is in use with " + inUse + " permits, but this caller names "
                    + permits + ". Name the same number, or wait until nobody holds or awaits a permit.");
        }
    }
}
