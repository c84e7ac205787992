package dev.conclave.lock;

import dev.conclave.core.register.Registers;
import dev.conclave.directory.Gate;
import dev.conclave.format.NameEntry;
import dev.conclave.membership.Membership;

/** One waiter's use of its lock's {@link Hint}: it defers to an older waiter, and asks younger ones to defer to it. */
final class Turn {
    private final Membership membership;
    private final Registers registers;
    private final int register;
    private final int slot;
    private final long ticket;
    private final Patience patience;
    private long firstSince;
    private boolean asked;

    Turn(Membership membership, Gate<Hold> gate, long ticket, long now) {
        this.membership = membership;
        this.registers = membership.registers();
        this.register = gate.entry().at() + NameEntry.HINT;
        this.slot = membership.member().slot();
        this.ticket = ticket;
        this.patience = gate.local().patience;
        this.firstSince = now;
    }

    /** Tells whether a free lock must be left to an older waiter. One that has used up the patience loses its turn. */
    boolean mustDefer(long now) {
        long hint = registers.read(register);
        if (!isAhead(hint)) {
            return false;
        }
        if (patience.lastsFor(hint, now) && !Hint.isOrphaned(hint, membership.slots())) {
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
        if (!membership.lifecycle().areRegistersLost()) {
            replaceOwnHint(Hint.NONE);
        }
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
