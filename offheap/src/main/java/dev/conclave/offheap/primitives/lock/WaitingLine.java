package dev.conclave.offheap.primitives.lock;

import dev.conclave.offheap.format.MemberId;
import dev.conclave.offheap.format.Words;
import dev.conclave.offheap.members.Ringer;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Entry;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The members that sleep until it is their turn at a lock, in the order of their tickets and then of their slots. The
 * {@link Hint} names only the first. With the line, whoever was served can name the next, so nobody has to poll.
 *
 * <p>Like the hint, it never decides who holds a lock. A member has one {@link Seat} for all locks. Its other waiting
 * threads, and members of release 0.1.0, poll and ask for their turn by themselves.
 */
public final class WaitingLine {
    static final int NOBODY = -1;

    private final Slots slots;
    private final Ringer peers;
    private final int ownSlot;
    private final long incarnation;
    private final AtomicBoolean seatTaken = new AtomicBoolean();

    private volatile boolean seatWanted;

    /** Only the seated thread uses it. */
    private int sleeps;

    /** A hash of the sleep that was last rung for. Threads race on it, at the price of a needless ring. */
    private volatile long rung;

    public WaitingLine(Slots slots, Ringer peers, long me) {
        this.slots = slots;
        this.peers = peers;
        this.ownSlot = MemberId.slot(me);
        this.incarnation = MemberId.incarnation(me);
    }

    /** Takes the member's seat, or notes that it is wanted. */
    boolean tryTakeSeat() {
        boolean taken = !seatTaken.get() && seatTaken.compareAndSet(false, true);
        if (seatWanted == taken) {
            seatWanted = !taken;
        }
        return taken;
    }

    boolean isSeatWanted() {
        return seatWanted;
    }

    /** Shows that the seated thread is about to sleep. The write is fenced, and it must look at the lock afterwards. */
    void enter(Entry entry, long ticket, boolean atDoorbell) {
        slots.setWait(ownSlot, Seat.of(incarnation, entry.index(), ticket, atDoorbell, ++sleeps));
    }

    /** Takes a member out of the line. One that still waits enters it again when it next runs. */
    void remove(int slot, Entry entry) {
        if (seatOf(slot, entry) != Seat.NONE) {
            slots.setWait(slot, Seat.NONE);
        }
    }

    void giveUpSeat() {
        seatTaken.set(false);
    }

    /** Returns a member's seat if that is in this lock's line, and {@link Seat#NONE} otherwise. */
    long seatOf(int slot, Entry entry) {
        long seat = slots.waitOf(slot);
        if (seat == Seat.NONE) {
            return seat;
        }
        long occupant = slots.occupant(slot);
        return occupant != Slots.FREE && Seat.isOf(seat, occupant, entry.index()) ? seat : Seat.NONE;
    }

    /** Returns the first in line, or {@link #NOBODY}. {@code nearby} is a recent token. */
    int first(Entry entry, long nearby) {
        return firstAfter(Long.MIN_VALUE, entry, nearby);
    }

    /** Returns the member that is next after this one, which has this ticket, or {@link #NOBODY}. */
    int firstBehind(Entry entry, long ticket) {
        return firstAfter(ownSlot, entry, ticket);
    }

    private int firstAfter(long after, Entry entry, long origin) {
        long lowest = Long.MAX_VALUE;
        for (int slot = slots.slotsUsed() - 1; slot >= 0; slot--) {
            long seat = seatOf(slot, entry);
            if (seat != Seat.NONE && place(seat, slot, origin) > after) {
                lowest = Math.min(lowest, place(seat, slot, origin));
            }
        }
        return lowest == Long.MAX_VALUE ? NOBODY : MemberId.slot(lowest);
    }

    /** Orders the line by one number, which is the slot itself for a ticket that equals {@code origin}. */
    private static long place(long seat, int slot, long origin) {
        return (Seat.ticket(seat, origin) - origin) << MemberId.SLOT_BITS | slot;
    }

    /** Adds the two members just ahead of this one, which has this ticket, and returns how many are ahead in all. */
    int addTwoAhead(Entry entry, long ticket, BitSet into) {
        long nearest = Long.MIN_VALUE;
        long second = Long.MIN_VALUE;
        int ahead = 0;
        for (int slot = slots.slotsUsed() - 1; slot >= 0; slot--) {
            long seat = seatOf(slot, entry);
            long place = place(seat, slot, ticket);
            if (seat != Seat.NONE && place < ownSlot && slot != ownSlot) {
                ahead++;
                second = Math.max(second, Math.min(nearest, place));
                nearest = Math.max(nearest, place);
            }
        }
        if (ahead > 0) {
            into.set(MemberId.slot(nearest));
        }
        if (ahead > 1) {
            into.set(MemberId.slot(second));
        }
        return ahead;
    }

    /** Wakes a member that waits for this lock, be it in line or not. */
    void wake(int slot, Entry entry) {
        peers.ring(slot, Seat.isAtDoorbell(seatOf(slot, entry)));
    }

    /** As {@link #wake}, but only once for each sleep in the line, however often callers of {@code tryLock()} go first. */
    void wakeOnce(int slot, Entry entry) {
        long seat = seatOf(slot, entry);
        long sleep = Words.mix(Words.mix(0, slot), seat);
        if (seat == Seat.NONE || sleep != rung) {
            rung = sleep;
            peers.ring(slot, Seat.isAtDoorbell(seat));
        }
    }
}
