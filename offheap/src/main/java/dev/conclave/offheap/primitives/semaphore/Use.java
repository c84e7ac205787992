package dev.conclave.offheap.primitives.semaphore;

import dev.conclave.ConclaveException;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.SharedPin;
import dev.conclave.offheap.primitives.lock.LockState;
import org.jspecify.annotations.Nullable;

/** One claim's share in its member's pin on a semaphore's main entry, under an agreed {@link Capacity}. */
final class Use {
    private final SharedPin pin;

    private Use(SharedPin pin) {
        this.pin = pin;
    }

    /** Returns null if another thread or member is in the middle of the same steps, or has just undone this one's. */
    static @Nullable Use tryBegin(Name name, int permits, Semaphores shared) {
        Gate<LockState> gate = shared.locks.open(name);
        SharedPin pin = shared.userPins.behind(gate);
        if (tryShare(pin, permits, shared)) {
            return new Use(pin);
        }
        refuseOtherNumber(name, gate.entry(), permits, shared);
        if (!shared.capacity.is(gate.entry(), permits) && shared.locks.tryAcquire(gate)) {
            try {
                shared.capacity.change(gate.entry(), permits);
            } finally {
                shared.locks.release(gate);
            }
        }
        return tryShare(pin, permits, shared) ? new Use(pin) : null;
    }

    /** Each check comes before the pin as well, so that a caller who will be refused does not count as a user. */
    private static boolean tryShare(SharedPin pin, int permits, Semaphores shared) {
        Entry main = pin.entry();
        if (shared.capacity.wasAgreedAs(main, permits) && pin.tryJoin()) {
            if (shared.capacity.wasAgreedAs(main, permits)) {
                return true;
            }
            pin.leave(() -> {});
            return false;
        }
        if (!shared.capacity.is(main, permits) || !pin.tryPin()) {
            return false;
        }
        boolean agreed = false;
        try {
            // The slot's last member may have died waiting.
            shared.tickets.show(main, Tickets.NONE);
            agreed = shared.capacity.is(main, permits);
            return agreed;
        } finally {
            if (agreed) {
                pin.share();
            } else {
                pin.unpin();
            }
        }
    }

    private static void refuseOtherNumber(Name name, Entry main, int permits, Semaphores shared) {
        int inUse = shared.capacity.inUse(main);
        if (inUse != 0 && inUse != permits) {
            shared.watch.evictDead(main);
            inUse = shared.capacity.inUse(main);
        }
        if (inUse != 0 && inUse != permits) {
            throw new ConclaveException("The " + name + " is in use with " + inUse + " permits, but this caller names "
                    + permits + ". Name the same number, or wait until nobody holds or awaits a permit.");
        }
    }

    Entry main() {
        return pin.entry();
    }

    void end() {
        pin.leave(() -> {});
    }
}
