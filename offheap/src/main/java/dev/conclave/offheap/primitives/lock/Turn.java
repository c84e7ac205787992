package dev.conclave.offheap.primitives.lock;

import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.NameEntry;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Gate;

/** One waiter's use of its lock's {@link Hint}: it defers to an older waiter, and asks younger ones to defer to it. */
final class Turn {
    private final Slots slots;
    private final Registers registers;
    private final int register;
    private final int slot;
    private final long ticket;
    private final DeferralLimit deferral;
    private long firstSince;
    private boolean asked;

    Turn(Registers registers, Slots slots, int slot, Gate<LockState> gate, long ticket, long now) {
        this.slots = slots;
        this.registers = registers;
        this.register = gate.entry().at() + NameEntry.HINT;
        this.slot = slot;
        this.ticket = ticket;
        this.deferral = gate.local().deferral;
        this.firstSince = now;
    }

    /** Tells whether a free lock must be left to an older waiter. One that has let its time pass loses its turn. */
    boolean mustDefer(long now) {
        long hint = registers.read(register);
        if (!isAhead(hint)) {
            return false;
        }
        if (deferral.lastsFor(hint, now) && !Hint.isOrphaned(hint, slots)) {
            return true;
        }
        registers.write(register, Hint.NONE);
        return false;
    }

    /** Tells whether this waiter may {@link #ask}, and notes since when. */
    boolean isFirstInLine(long now) {
        long hint = registers.read(register);
        if (!isMine(hint)) {
            firstSince = now;
        }
        return !isAhead(hint) && !Hint.isInGrace(hint, now);
    }

    long firstSince() {
        return firstSince;
    }

    void ask(boolean dozing) {
        long mine = Hint.of(slot, ticket, dozing);
        if (registers.read(register) != mine) {
            registers.write(register, mine);
        }
        asked = true;
    }

    /** Starts the grace that follows a handover, if this waiter got the lock by asking. */
    void noteServed(long now) {
        replaceOwnHint(Hint.handedOverAt(now));
    }

    void withdraw() {
        replaceOwnHint(Hint.NONE);
    }

    private void replaceOwnHint(long next) {
        if (asked && isMine(registers.read(register))) {
            registers.write(register, next);
        }
    }

    private boolean isMine(long hint) {
        return Hint.namesWaiter(hint) && Hint.slot(hint) == slot;
    }

    private boolean isAhead(long hint) {
        return Hint.namesWaiter(hint) && !isMine(hint) && !Hint.isYoungerThan(hint, ticket);
    }
}
