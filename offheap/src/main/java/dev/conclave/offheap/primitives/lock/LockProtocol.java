package dev.conclave.offheap.primitives.lock;

import static dev.conclave.offheap.format.NameEntry.HINT;
import static dev.conclave.offheap.format.NameEntry.LOCK;
import static dev.conclave.offheap.format.NameEntry.OWNER;
import static dev.conclave.offheap.format.NameEntry.SINCE;
import static dev.conclave.offheap.format.TableLayout.PINS;
import static dev.conclave.offheap.format.TableLayout.TOKEN;

import dev.conclave.core.election.Outcome;
import dev.conclave.core.lock.Pins;
import dev.conclave.core.lock.ReusableLock;
import dev.conclave.core.register.Registers;
import dev.conclave.offheap.format.DomainLayout;
import dev.conclave.offheap.members.CoarseClock;
import dev.conclave.offheap.members.DeadMembers;
import dev.conclave.offheap.members.Identity;
import dev.conclave.offheap.members.Slots;
import dev.conclave.offheap.names.Entry;
import dev.conclave.offheap.names.Gate;
import dev.conclave.offheap.names.Name;
import dev.conclave.offheap.names.NameTable;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The shared steps of acquiring and releasing an entry's lock. They are reads and writes only, and none waits. The
 * caller must have taken the entry's gate.
 */
public final class LockProtocol {
    /** Bounds a try that keeps meeting other contenders but no holder. */
    private static final int MAX_COLLISIONS = 12;

    /** A member that has won this many rounds in a row alone keeps the round when it unlocks. */
    private static final int LONE_WINS = 8;

    /** The same after a slice has begun, which shows others that wait. It is far more than fit into one. */
    private static final int LONE_WINS_AFTER_SLICE = 1 << 17;

    private final Slots slots;
    private final DeadMembers deadMembers;
    private final CoarseClock clock;
    private final Registers registers;
    private final ReusableLock lock;
    private final NameTable table;
    private final Pins pins;
    private final Turns turns;
    private final long me;
    private final long restartFloor;

    public LockProtocol(
            Registers registers,
            ReusableLock lock,
            NameTable table,
            Slots slots,
            DeadMembers deadMembers,
            Turns turns,
            CoarseClock clock,
            Identity me) {
        this.registers = registers;
        this.lock = lock;
        this.table = table;
        this.slots = slots;
        this.deadMembers = deadMembers;
        this.turns = turns;
        this.clock = clock;
        this.pins = new Pins(slots, me.slot(), me.incarnation());
        this.me = me.id();
        this.restartFloor = registers.read(DomainLayout.RESTART_FLOOR);
    }

    /** Tries once. It also fails if the entry is no longer the gate's. */
    boolean attempt(Gate<LockState> gate) {
        if (gate.isReplaced()) {
            return false;
        }
        Entry entry = gate.entry();
        LockState state = gate.local();
        return (state.keptIn == entry.generation() && resume(entry, state)) || contend(entry, state);
    }

    private boolean resume(Entry entry, LockState state) {
        int at = entry.at();
        state.keptIn = 0;
        boolean won = false;
        try {
            won = lock.resume(registers, at + LOCK, pins, state.bank, at + TOKEN, state.token) && table.isLive(entry);
        } finally {
            if (!won) {
                pins.unpin(registers, at + PINS);
            }
        }
        if (!won) {
            return false;
        }
        state.token++;
        signIn(at, state.token);
        return true;
    }

    private boolean contend(Entry entry, LockState state) {
        int at = entry.at();
        // Only the look after pinning counts. This one keeps a stale handle's pin out of another name's way.
        int bank = table.isLive(entry) ? lock.pinCurrent(registers, at + LOCK, pins) : ReusableLock.NO_BANK;
        if (bank == ReusableLock.NO_BANK) {
            return false;
        }
        Outcome outcome = Outcome.LOST;
        try {
            if (table.isLive(entry)) {
                outcome = lock.contend(registers, at + LOCK, pins, bank, ThreadCoin.INSTANCE);
            }
        } finally {
            // This also covers an error in mid-election, which then looks like a crash and is recovered as one.
            if (outcome == Outcome.LOST) {
                state.streak = 0;
                pins.unpin(registers, at + PINS);
            }
        }
        if (outcome == Outcome.LOST) {
            return false;
        }
        long previous = registers.read(at + TOKEN);
        state.previousHolderDied = registers.read(at + OWNER) != 0;
        boolean alone = outcome == Outcome.FAST && previous == state.token && !state.previousHolderDied;
        state.streak = alone ? Math.min(state.streak + 1, LONE_WINS_AFTER_SLICE) : 0;
        state.bank = bank;
        state.setOutcome(outcome);
        state.token = Math.max(previous, restartFloor) + 1;
        signIn(at, state.token);
        return true;
    }

    /**
     * Release writes are enough on any processor. Whoever relies on them first reads this member's later unpinning or its
     * slot freed, and a release write keeps its place before the one, as all writes do before a process's end. The critical
     * section comes after the pin's fence and the reads that decided. The fence keeps its writes from showing before the owner does.
     */
    private void signIn(int at, long token) {
        registers.writeRelease(at + TOKEN, token);
        registers.writeRelease(at + SINCE, clock.millis());
        registers.writeRelease(at + OWNER, me);
        VarHandle.storeStoreFence();
    }

    /**
     * Acquires unless a live member holds the lock or keeps contending for it, or the entry is no longer the gate's.
     */
    boolean tryNow(Gate<LockState> gate) {
        Entry entry = gate.entry();
        for (int collisions = 0; collisions < MAX_COLLISIONS && isCurrent(gate); collisions++) {
            if (looksAvailable(entry) && attempt(gate)) {
                return true;
            }
            if (!evictDeadContenders(entry)) {
                if (slots.isPresent(owner(entry))) {
                    return false;
                }
                // Two members that recover a round at once can each see the other and back off.
                for (int i = ThreadLocalRandom.current().nextInt(8 << (collisions / 2)); i > 0; i--) {
                    Thread.onSpinWait();
                }
            }
        }
        return false;
    }

    /** Tells whether a waiter showed. The caller must then {@linkplain Turns#wakeNext wake the next} in any case. */
    boolean release(Gate<LockState> gate) {
        Entry entry = gate.entry();
        LockState state = gate.local();
        int at = entry.at();
        long hint = registers.read(at + HINT);
        boolean waiter = Hint.namesWaiter(hint);
        if (waiter) {
            state.streak = 0;
        }
        // A release write is enough: it only has to come before the writes that pass the lock on.
        registers.writeRelease(at + OWNER, 0);
        if (state.streak >= (hint == Hint.NONE ? LONE_WINS : LONE_WINS_AFTER_SLICE)) {
            state.keptIn = entry.generation();
            lock.abandon(registers, at + LOCK, pins);
        } else {
            lock.release(registers, at + LOCK, pins, state.bank);
        }
        if (waiter) {
            noteWaiter(hint, entry, state);
        }
        return waiter;
    }

    private void noteWaiter(long hint, Entry entry, LockState state) {
        state.pace.noteRelease(System.nanoTime(), state.token);
        // No thread of this member waits while another has the gate, so a dead member left this behind.
        if (!turns.namesPeer(hint) && turns.hint(entry) == hint) {
            turns.passOn(entry);
        }
    }

    /** Tells whether the gate's entry still has its name. */
    boolean isCurrent(Gate<LockState> gate) {
        return !gate.isReplaced() && hasName(gate.entry());
    }

    boolean hasName(Entry entry) {
        return table.revive(entry);
    }

    boolean isLive(Entry entry) {
        return table.isLive(entry);
    }

    boolean looksAvailable(Entry entry) {
        return lock.looksAvailable(registers, entry.at() + LOCK, pins);
    }

    boolean hasWaiter(Entry entry) {
        return Hint.namesWaiter(registers.read(entry.at() + HINT));
    }

    long token(Entry entry) {
        return registers.read(entry.at() + TOKEN);
    }

    /** Says who holds a lock, for a message. */
    String describeHolder(Name name) {
        Entry entry = table.find(name);
        long owner = entry == null ? 0 : owner(entry);
        return owner == 0 ? "free" : "held by " + slots.describe(owner);
    }

    private long owner(Entry entry) {
        return registers.read(entry.at() + OWNER);
    }

    /** Probes those in a waiter's way, and tells whether any was dead. */
    boolean evictDeadContenders(Entry entry) {
        boolean evicted = false;
        for (int slot = nextContender(entry, 0); slot >= 0; slot = nextContender(entry, slot + 1)) {
            evicted |= deadMembers.evictIfDead(slot, slots.occupant(slot));
        }
        return evicted;
    }

    /** Returns the lowest slot from {@code from} on whose member could be in a waiter's way, or -1. */
    int nextContender(Entry entry, int from) {
        return pins.nextPinned(registers, entry.at() + PINS, from);
    }
}
