package dev.conclave.offheap.primitives.lock;

import dev.conclave.offheap.names.Entry;
import java.util.BitSet;

/** One waiter's use of its lock's {@link Hint}: it defers to an older waiter, and asks younger ones to defer to it. */
final class Turn {
    private final Turns turns;
    private final WaitingLine line;
    private final int slot;
    private final Entry entry;
    private final LockState state;
    private final long ticket;

    private long firstSince;

    /** Whether the hint may name this waiter. */
    private boolean asked;

    Turn(Turns turns, WaitingLine line, int slot, Entry entry, LockState state, long ticket, long now) {
        this.turns = turns;
        this.line = line;
        this.slot = slot;
        this.entry = entry;
        this.state = state;
        this.ticket = ticket;
        this.firstSince = now;
        state.pace.noteReturn(now);
    }

    /** Tells whether a free lock must be left to another member. A waiter that has let its time pass loses its turn. */
    boolean mustDefer(long now) {
        long hint = turns.hint(entry);
        if (!isAhead(hint)) {
            return hint != state.ownSlice && Hint.isInSlice(hint, now);
        }
        if (state.deferral.lastsFor(hint, now)) {
            return true;
        }
        line.remove(Hint.slot(hint), entry);
        turns.setHint(entry, Hint.NONE);
        asked = true;
        return false;
    }

    /** Tells whether this waiter may {@link #ask}, and notes since when. */
    boolean isFirstInLine(long now) {
        long hint = turns.hint(entry);
        if (!turns.namesThisMember(hint)) {
            firstSince = now;
        }
        return !isAhead(hint) && !Hint.isInSlice(hint, now);
    }

    long firstSince() {
        return firstSince;
    }

    /** Asks for the turn, as a waiter that is not in the line must. */
    void ask(boolean dozing) {
        long mine = Hint.of(slot, ticket, dozing);
        if (turns.hint(entry) != mine) {
            turns.setHint(entry, mine);
        }
        asked = true;
    }

    /** Enters the line, and sees to it that the hint names somebody once the present slice is over. */
    void queue(long now, boolean atDoorbell) {
        asked = true;
        line.enter(entry, ticket, atDoorbell);
        long hint = turns.hint(entry);
        if (turns.namesThisMember(hint)) {
            ask(true);
        } else if (!isAhead(hint) && !Hint.isInSlice(hint, now)) {
            wakePeer(turns.nameFirstInLine(entry));
        }
    }

    /** Adds the two waiters just ahead in line, and the one that the hint names if this is one of the first two. */
    int addThoseAhead(BitSet into) {
        int ahead = line.addTwoAhead(entry, ticket, into);
        long hint = turns.hint(entry);
        if (ahead < 2 && turns.namesPeer(hint)) {
            into.set(Hint.slot(hint));
        }
        return ahead;
    }

    /** Returns for how many nanoseconds a member may still take the lock again and again, if one may. */
    long restOfSlice(long now) {
        return Hint.restOfSlice(turns.hint(entry), now);
    }

    void leaveLine() {
        line.remove(slot, entry);
    }

    /** Passes the turn on, after leaving the line. Unless it holds the lock now, this member will not ring at an unlock. */
    void end(boolean served, long now) {
        if (served) {
            state.pace.noteServed(now, state.token);
        }
        if (!asked) {
            return;
        }
        asked = false;
        long hint = turns.hint(entry);
        if (turns.namesPeer(hint)) {
            return;
        }
        if (served && state.pace.deservesSlice()) {
            state.ownSlice = Hint.sliceFrom(now);
            turns.setHint(entry, state.ownSlice);
            // It times the slice.
            wakePeer(line.first(entry, ticket));
        } else {
            int next = Hint.isInSlice(hint, now) ? line.first(entry, ticket) : turns.passOn(entry);
            if (!served || Hint.isInSlice(hint, now)) {
                wakePeer(next);
            }
        }
    }

    /** That one listens to this waiter, which is giving up, and must choose anew. */
    void wakeTheOneBehind() {
        wakePeer(line.firstBehind(entry, ticket));
    }

    private void wakePeer(int waiter) {
        if (waiter != WaitingLine.NOBODY && waiter != slot) {
            line.wake(waiter, entry);
        }
    }

    private boolean isAhead(long hint) {
        return turns.namesPeer(hint) && !Hint.isYoungerThan(hint, ticket);
    }
}
