package dev.conclave.offheap.names;

import static dev.conclave.offheap.format.TableLayout.PINS;

import dev.conclave.core.lock.Pins;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.members.DeadMembers;
import dev.conclave.offheap.members.PeerWatch;
import dev.conclave.offheap.members.Slots;

/** Lets a waiter hear from the members that have pinned an entry: of their news, and of their death. */
public record PinWatch(Registers registers, Pins pins, Slots slots, PeerWatch peers, DeadMembers deadMembers) {
    /** Has the agent thread look after them, and stands in for it if it has fallen behind. */
    public void watch(Entry entry) {
        for (int slot = next(entry, 0); slot >= 0; slot = next(entry, slot + 1)) {
            peers.watch(slot);
        }
        if (peers.isOverdue()) {
            evictDead(entry);
        }
    }

    /** Probes them, and tells whether any was dead. */
    public boolean evictDead(Entry entry) {
        boolean evicted = false;
        for (int slot = next(entry, 0); slot >= 0; slot = next(entry, slot + 1)) {
            evicted |= slot != pins.slot() && deadMembers.evictIfDead(slot, slots.occupant(slot));
        }
        return evicted;
    }

    /** Probes the one with this {@link MemberId}, and tells whether it was dead. */
    public boolean evictIfDead(long member) {
        return deadMembers.evictIfDead(MemberId.slot(member), MemberId.incarnation(member));
    }

    /** Wakes the members that watch this one. */
    public void announce() {
        peers.announce();
    }

    private int next(Entry entry, int from) {
        return pins.nextPinned(registers, entry.at() + PINS, from);
    }
}
