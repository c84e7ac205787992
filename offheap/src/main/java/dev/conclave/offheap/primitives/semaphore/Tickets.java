package dev.conclave.offheap.primitives.semaphore;

import static dev.conclave.offheap.format.TableLayout.PINS;

import dev.conclave.core.lock.Pins;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.names.Entry;

/**
 * The order in which members wait for a permit: each shows a ticket, higher than all that it saw, and leaves free
 * permits to those with lower ones. Tickets never decide who holds a permit, so racing writes are harmless. They count
 * only while their member has the main entry pinned, which whoever writes one must have too.
 */
public record Tickets(Registers registers, NameEntry layout, Pins pins) {
    /** The ticket of a member that does not wait. It is behind all others. */
    static final long NONE = 0;

    long next(Entry main) {
        long highest = NONE;
        for (int slot = nextWaiter(main, 0); slot >= 0; slot = nextWaiter(main, slot + 1)) {
            highest = Math.max(highest, ticket(main, slot));
        }
        return highest + 1;
    }

    /** Shows a ticket, again if it was struck out. */
    void show(Entry main, long ticket) {
        if (ticket(main, pins.slot()) != ticket) {
            registers.write(layout.standing(main.at(), pins.slot()), ticket);
        }
    }

    /** Counts the other members whose turn comes first. */
    int countAhead(Entry main, long ticket) {
        int ahead = 0;
        for (int slot = nextWaiter(main, 0); slot >= 0; slot = nextWaiter(main, slot + 1)) {
            ahead += isAhead(main, slot, ticket) ? 1 : 0;
        }
        return ahead;
    }

    /** Takes the turn from members that let it pass, as frozen ones do. */
    void strikeOutAhead(Entry main, long ticket) {
        for (int slot = nextWaiter(main, 0); slot >= 0; slot = nextWaiter(main, slot + 1)) {
            if (isAhead(main, slot, ticket)) {
                registers.write(layout.standing(main.at(), slot), NONE);
            }
        }
    }

    /** Returns the lowest slot from {@code from} on whose member waits, or -1. */
    public int nextWaiter(Entry main, int from) {
        int slot = pins.nextPinned(registers, main.at() + PINS, from);
        while (slot >= 0 && ticket(main, slot) <= NONE) {
            slot = pins.nextPinned(registers, main.at() + PINS, slot + 1);
        }
        return slot;
    }

    private boolean isAhead(Entry main, int slot, long mine) {
        long theirs = ticket(main, slot);
        return slot != pins.slot() && (mine == NONE || theirs < mine || (theirs == mine && slot < pins.slot()));
    }

    private long ticket(Entry main, int slot) {
        return registers.read(layout.standing(main.at(), slot));
    }
}
