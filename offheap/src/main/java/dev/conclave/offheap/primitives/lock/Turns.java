package dev.conclave.offheap.primitives.lock;

import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.format.TableLayout;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Entry;

/** How a lock's {@link Hint} passes from one waiter to the next. Races here cost time, and never more. */
public final class Turns {
    private final Registers registers;
    private final Slots slots;
    private final WaitingLine line;
    private final int ownSlot;

    public Turns(Registers registers, Slots slots, WaitingLine line, int ownSlot) {
        this.registers = registers;
        this.slots = slots;
        this.line = line;
        this.ownSlot = ownSlot;
    }

    /** Begins one waiter's part. The caller has taken the entry's gate. */
    Turn begin(Entry entry, LockState state, long ticket, long now) {
        return new Turn(this, line, ownSlot, entry, state, ticket, now);
    }

    long hint(Entry entry) {
        return registers.read(entry.at() + NameEntry.HINT);
    }

    void setHint(Entry entry, long hint) {
        registers.write(entry.at() + NameEntry.HINT, hint);
    }

    boolean namesThisMember(long hint) {
        return Hint.namesWaiter(hint) && Hint.slot(hint) == ownSlot;
    }

    /** Tells whether the hint names another member that has not left, and was not found dead. */
    boolean namesPeer(long hint) {
        return Hint.namesWaiter(hint) && Hint.slot(hint) != ownSlot && !Hint.isOrphaned(hint, slots);
    }

    /** Replaces the hint with one for the first in line, and returns that member's slot or {@link WaitingLine#NOBODY}. */
    int nameFirstInLine(Entry entry) {
        while (true) {
            long token = registers.read(entry.at() + TableLayout.TOKEN);
            int first = line.first(entry, token);
            if (first == WaitingLine.NOBODY) {
                return first;
            }
            long seat = line.seatOf(first, entry);
            if (seat != Seat.NONE) {
                long hint = Hint.of(first, Seat.ticket(seat, token), true);
                setHint(entry, hint);
                // A waiter leaves the line and then reads the hint, so one of us sees that the hint is stale.
                if (Seat.isSameWait(seat, line.seatOf(first, entry))) {
                    return first;
                }
                if (hint(entry) == hint) {
                    setHint(entry, Hint.NONE);
                }
            }
        }
    }

    /** The hint goes first: a waiter that enters the line too late to be found then sees that it must ask. */
    int passOn(Entry entry) {
        setHint(entry, Hint.NONE);
        return nameFirstInLine(entry);
    }

    /** Call it after releasing, and after a fence, so that a waiter which still saw the lock held is seen here. */
    void wakeNext(Entry entry, LockState state) {
        long hint = hint(entry);
        if (Hint.namesWaiter(hint)) {
            wake(hint, entry, state);
        }
    }

    private void wake(long hint, Entry entry, LockState state) {
        if (Hint.isDozing(hint) && namesPeer(hint)) {
            line.wakeOnce(Hint.slot(hint), entry);
        }
        state.pace.noteHandOver(System.nanoTime());
    }
}
